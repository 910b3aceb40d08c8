import { useEffect, useEffectEvent, useLayoutEffect, useRef } from 'react';
import uPlot from 'uplot';
import { clamp } from '../../../src/math/scalar';
import { formatNumber } from '../../controls/format';
import { useSize } from '../use-size';
import 'uplot/dist/uPlot.min.css';
import './plot.css';

export interface Series {
  /** An empty one stays out of the legend. */
  readonly label: string;
  /** One for each x. A value that is not finite leaves a gap. */
  readonly values: ArrayLike<number>;
  /** Half the length of each error bar. */
  readonly errors?: ArrayLike<number>;
  readonly colour?: string;
  readonly style?: 'line' | 'dashed' | 'dots' | 'dotted-line' | 'filled' | 'bars';
}

export interface PlotProps {
  readonly label: string;
  /** In ascending order. */
  readonly x: ArrayLike<number>;
  readonly series: readonly Series[];
  /** With its unit, such as `Distance (mm)`. */
  readonly xLabel: string;
  readonly yLabel?: string;
  readonly logarithmic?: boolean;
  readonly logarithmicX?: boolean;
  /** Upright lines at these values of x. */
  readonly marks?: readonly number[];
  /** Takes the index of the point nearest to a click. */
  readonly onPick?: (index: number) => void;
}

const seriesColours = ['#4db2ff', '#f0bd5a', '#5fd39a', '#ff8a80', '#c79bff', '#5fd8e0', '#f59ad0', '#c4d65c'];
const leastLegendHeight = 22;

/** Curves over one x axis, filling their parent. The legend gives the values under the pointer. */
export function Plot(props: PlotProps) {
  const { x, series, xLabel, yLabel, logarithmic, logarithmicX } = props;
  const element = useRef<HTMLElement>(null);
  const plot = useRef<uPlot>(undefined);
  const { width, height } = useSize(element);
  const drawMarks = useEffectEvent((chart: uPlot) => {
    drawUprights(chart, props.marks ?? []);
    drawErrorBars(chart, props);
  });
  const pick = useEffectEvent((index?: number | null) => typeof index === 'number' && props.onPick?.(index));

  // uPlot takes new data cheaply, and has to be made anew for anything else.
  const layout = JSON.stringify({
    xLabel,
    yLabel,
    logarithmic,
    logarithmicX,
    series: series.map(({ label, style, colour }) => ({ label, style, colour })),
  });
  useLayoutEffect(() => {
    const options = { ...optionsFor(JSON.parse(layout)), hooks: { draw: [(chart: uPlot) => drawMarks(chart)] } };
    const chart = new uPlot(options, undefined, element.current ?? undefined);
    chart.over.addEventListener('click', () => pick(chart.cursor.idx));
    plot.current = chart;
    return () => chart.destroy();
  }, [layout]);

  useEffect(() => {
    const isDrawable = (value: number) => Number.isFinite(value) && (!logarithmic || value > 0);
    const first = logarithmicX
      ? Math.max(
          0,
          Array.from(x).findIndex((at) => at > 0),
        )
      : 0;
    const curves = series.map(({ values }) => Array.from(values, (value) => (isDrawable(value) ? value : null)));
    // The legend wraps, so its height is known only once the plot has its width.
    plot.current?.root.style.setProperty('width', `${width}px`);
    const legendHeight = Math.max(leastLegendHeight, element.current?.querySelector('.u-legend')?.clientHeight ?? 0);
    plot.current?.setSize({ width, height: Math.max(0, height - legendHeight) });
    plot.current?.setData([Array.from(x).slice(first), ...curves.map((curve) => curve.slice(first))]);
  });

  return <figure ref={element} className="plot" data-picks={props.onPick && true} aria-label={props.label} />;
}

const colourOf = ({ colour }: Pick<Series, 'colour'>, index: number) =>
  colour ?? seriesColours[index % seriesColours.length];

type Layout = Pick<PlotProps, 'xLabel' | 'yLabel' | 'logarithmic' | 'logarithmicX'> & {
  series: Omit<Series, 'values'>[];
};

function optionsFor({ xLabel, yLabel, logarithmic, logarithmicX, series }: Layout): uPlot.Options {
  const theme = getComputedStyle(document.body);
  const font = `11px ${theme.fontFamily}`;
  const lines = { stroke: theme.getPropertyValue('--border'), width: 1 };
  const value = (_: uPlot, at: number | null) => (at === null ? '' : formatNumber(at, 5));
  const values = (_: uPlot, ticks: number[]) => ticks.map((tick) => value(_, tick));
  const stroke = theme.getPropertyValue('--muted');
  const axis = { stroke, font, labelFont: font, labelSize: 16, grid: lines, ticks: { show: false }, values };
  return {
    width: 0,
    height: 0,
    padding: [8, 14, 0, 0],
    cursor: { y: false, drag: { x: false, y: false } },
    scales: {
      x: { time: false, ...(logarithmicX && { distr: 3, range: (_, low, high) => [low, high] }) },
      y: { distr: logarithmic ? 3 : 1 },
    },
    axes: [
      { ...axis, size: 22 },
      { ...axis, size: 54, space: 24, label: yLabel },
    ],
    series: [
      { label: xLabel, value },
      ...series.map(({ label, style, colour }, index) => {
        const stroke = colourOf({ colour }, index);
        const dash = style === 'dashed' ? [5, 4] : undefined;
        const fill = style === 'filled' || style === 'bars' ? `${stroke}33` : undefined;
        return {
          label,
          value,
          stroke,
          class: label ? undefined : 'unlisted',
          dash,
          fill,
          width: 1.5,
          ...(style === 'bars' && { paths: uPlot.paths.bars?.({ size: [0.85, 60] }) }),
          ...(style === 'dots' && { paths: () => null }),
          points: { show: style === 'dotted-line' || style === 'dots', fill: stroke, size: 4 },
        };
      }),
    ],
  };
}

function drawUprights(chart: uPlot, marks: readonly number[]): void {
  const { ctx: context, bbox } = chart;
  context.save();
  context.fillStyle = '#ffffffa0';
  for (const mark of marks) context.fillRect(chart.valToPos(mark, 'x', true), bbox.top, devicePixelRatio, bbox.height);
  context.restore();
}

function drawErrorBars(chart: uPlot, { x, series }: PlotProps): void {
  const { ctx: context, bbox } = chart;
  const heightOf = (value: number) =>
    clamp(chart.valToPos(Math.max(value, chart.scales.y.min ?? value), 'y', true), bbox.top, bbox.top + bbox.height);
  context.save();
  for (const [index, curve] of series.entries()) {
    context.fillStyle = colourOf(curve, index);
    for (const [point, error] of Array.from(curve.errors ?? []).entries()) {
      const [top, bottom] = [heightOf(curve.values[point] + error), heightOf(curve.values[point] - error)];
      context.fillRect(chart.valToPos(x[point], 'x', true) - devicePixelRatio / 2, top, devicePixelRatio, bottom - top);
    }
  }
  context.restore();
}
