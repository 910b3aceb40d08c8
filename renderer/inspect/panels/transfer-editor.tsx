import { Trash2 } from 'lucide-react';
import { type PointerEvent, useState } from 'react';
import type { Histogram } from '../../../src/analysis/histogram';
import { clamp } from '../../../src/analysis/vectors';
import { IconButton } from '../../controls/button';
import { NumberInput } from '../../controls/inputs';
import { type ControlPoint, lookUp, type TransferFunction } from '../../viewers/volume/raycast/transfer-function';
import { type Chart, HistogramChart } from './histogram-chart';

interface EditorProps {
  readonly histogram: Histogram;
  readonly points: TransferFunction;
  readonly onChange: (points: TransferFunction) => void;
}

/** The points with one changed. It stays between its neighbours. */
function withPoint(points: TransferFunction, index: number, change: Partial<ControlPoint>): TransferFunction {
  const next = { ...points[index], ...change };
  const value = clamp(
    next.value,
    points[index - 1]?.value ?? -Number.MAX_VALUE,
    points[index + 1]?.value ?? Number.MAX_VALUE,
  );
  return points.map((point, i) => (i === index ? { ...next, value } : point));
}

/** Opacity and colour over the histogram. Drag a point, press beside them to add one, or drag the strip to shift all. */
export function TransferEditor({ histogram, points, onChange }: EditorProps) {
  const [chosen, setChosen] = useState(0);
  const index = Math.min(chosen, points.length - 1);
  const point = points[index];
  const change = (part: Partial<ControlPoint>) => onChange(withPoint(points, index, part));

  const grab = (chart: Chart, press: PointerEvent, among: TransferFunction, grabbed: number) => {
    setChosen(grabbed);
    chart.drag(press, (value, opacity) => onChange(withPoint(among, grabbed, { value, opacity })));
  };
  const insert = (chart: Chart, press: PointerEvent) => {
    const [value, opacity] = chart.at(press);
    const colour = `#${lookUp(points, value)
      .colour.map((byte) => Math.round(byte).toString(16).padStart(2, '0'))
      .join('')}`;
    const place = points.filter((other) => other.value < value).length;
    const more = [...points.slice(0, place), { value, opacity, colour }, ...points.slice(place)];
    onChange(more);
    grab(chart, press, more, place);
  };
  const shift = (chart: Chart, press: PointerEvent) => {
    const [from] = chart.at(press);
    chart.drag(press, (to) => onChange(points.map((other) => ({ ...other, value: other.value + to - from }))));
  };
  return (
    <>
      <HistogramChart label="Transfer function" histogram={histogram} height={132}>
        {(chart) => {
          const places = points.map(({ value, opacity }) => [chart.xOf(value), chart.yOf(opacity)]);
          const line = `${Math.min(0, places[0][0])} ${places[0][1]}L${places.join('L')}H${chart.width}`;
          return (
            <>
              <linearGradient id="transfer-colours" gradientUnits="userSpaceOnUse" x2={chart.width}>
                {points.map(({ colour }, i) => (
                  <stop key={i} offset={places[i][0] / chart.width} stopColor={colour} />
                ))}
              </linearGradient>
              <path d={`M${line}V${chart.yOf(0)}H0Z`} fill="url(#transfer-colours)" opacity={0.35} />
              <path d={`M${line}`} fill="none" stroke="var(--text)" />
              <rect
                width={chart.width}
                height={chart.height}
                fill="transparent"
                cursor="copy"
                onPointerDown={(press) => insert(chart, press)}
              />
              <rect
                y={chart.height - 6}
                width={chart.width}
                height={6}
                fill="url(#transfer-colours)"
                cursor="ew-resize"
                onPointerDown={(press) => shift(chart, press)}
              />
              {places.map(([x, y], i) => (
                <circle
                  key={i}
                  className="transfer-point"
                  data-chosen={i === index || undefined}
                  {...{ cx: clamp(x, 5, chart.width - 5), cy: y, r: 5, fill: points[i].colour }}
                  onPointerDown={(press) => grab(chart, press, points, i)}
                />
              ))}
            </>
          );
        }}
      </HistogramChart>
      <div className="row">
        <input
          type="color"
          aria-label="Colour of the point"
          value={point.colour}
          onChange={(event) => change({ colour: event.target.value })}
        />
        <NumberInput
          label="Value of the point"
          value={point.value}
          digits={4}
          onChange={(value) => change({ value })}
        />
        <NumberInput
          label="Opacity of the point"
          value={Math.round(100 * point.opacity)}
          min={0}
          max={100}
          step={1}
          unit="%"
          onChange={(share) => change({ opacity: share / 100 })}
        />
        <IconButton
          icon={Trash2}
          label="Remove the point"
          disabled={points.length <= 2}
          onClick={() => onChange(points.filter((_, i) => i !== index))}
        />
      </div>
    </>
  );
}
