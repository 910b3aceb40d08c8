import { clamp } from '../../../src/analysis/vectors';
import { NumberInput } from '../../controls/inputs';
import { colourMaps } from '../../viewers/colour-maps';
import type { GreyWindow } from '../../viewers/image/picture';
import { useInspected, useView } from '../inspected';
import { type Chart, HistogramChart } from './histogram-chart';

/** The grey window: two handles on the histogram, a band between them that moves both, and typed limits. */
export function WindowEditor({
  window,
  onChange,
}: {
  readonly window: GreyWindow;
  onChange(window: GreyWindow): void;
}) {
  const { histogram, header } = useInspected();
  const [low, high] = window;
  const change = (next: GreyWindow) => next[1] > next[0] && onChange(next);
  const box = { digits: 4, unit: header.valueUnit, step: Number(((high - low) / 100).toPrecision(1)) };
  return (
    <>
      {histogram && (
        <HistogramChart label="Histogram" histogram={histogram} height={96}>
          {(chart) => <WindowHandles chart={chart} window={window} onChange={change} />}
        </HistogramChart>
      )}
      <div className="row">
        {/* A limit that is typed past the other takes it along. */}
        <NumberInput
          label="Window minimum"
          value={low}
          {...box}
          onChange={(next) => change([next, next < high ? high : next + high - low])}
        />
        <span className="muted">to</span>
        <NumberInput
          label="Window maximum"
          value={high}
          {...box}
          onChange={(next) => change([next > low ? low : next - high + low, next])}
        />
      </div>
    </>
  );
}

function WindowHandles({
  chart,
  window: [low, high],
  onChange,
}: {
  readonly chart: Chart;
  readonly window: GreyWindow;
  onChange(window: GreyWindow): void;
}) {
  const stops = colourMaps[useView('colourMap').colourMap];
  const [left, right] = [low, high].map((value) => clamp(chart.xOf(value), 3, chart.width - 3));
  const handles = [
    { name: 'low', x: left, y: chart.yOf(0.12), moveTo: (value: number) => onChange([value, high]) },
    { name: 'high', x: right, y: chart.yOf(0.88), moveTo: (value: number) => onChange([low, value]) },
  ];
  return (
    <>
      <linearGradient id="window-colours" gradientUnits="userSpaceOnUse" x1={chart.xOf(low)} x2={chart.xOf(high)}>
        {stops.map((colour, index) => (
          <stop key={colour} offset={index / (stops.length - 1)} stopColor={colour} />
        ))}
      </linearGradient>
      <rect y={chart.height - 6} width={chart.width} height={6} fill="url(#window-colours)" />
      <rect
        className="window-band"
        x={left}
        width={right - left}
        height={chart.height - 6}
        onPointerDown={(press) => {
          const [grabbed] = chart.at(press);
          chart.drag(press, (value) => onChange([low + value - grabbed, high + value - grabbed]));
        }}
      />
      {handles.map(({ name, x, y, moveTo }) => (
        <g key={name} className="window-handle" data-limit={name} onPointerDown={(press) => chart.drag(press, moveTo)}>
          <rect x={x - 6} width={12} height={chart.height} fill="transparent" stroke="none" />
          <path d={`M${x} 0V${chart.height - 6}`} />
          <rect x={x - 3} y={y - 8} width={6} height={16} rx={3} />
        </g>
      ))}
    </>
  );
}
