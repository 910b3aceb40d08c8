import { useEffect, useEffectEvent, useLayoutEffect, useRef } from 'react';
import uPlot from 'uplot';
import { formatNumber } from '../../controls/format';
import { useSize } from '../use-size';
import 'uplot/dist/uPlot.min.css';
import './plot.css';

export interface Series {
  readonly label: string;
  /** One for each x. A value that is not finite leaves a gap. */
  readonly values: ArrayLike<number>;
  readonly colour?: string;
  readonly style?: 'line' | 'dashed' | 'dotted-line' | 'filled' | 'bars';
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
  /** Upright lines at these values of x. */
  readonly marks?: readonly number[];
  /** Takes the index of the point nearest to a click. */
  readonly onPick?: (index: number) => void;
}

const seriesColours = ['#4db2ff', '#f0bd5a', '#5fd39a', '#ff8a80', '#c79bff'];
const legendHeight = 22;

/** Curves over one x axis, filling their parent. The legend gives the values under the pointer. */
export function Plot(props: PlotProps) {
  const { x, series, xLabel, yLabel, logarithmic } = props;
  const element = useRef<HTMLElement>(null);
  const plot = useRef<uPlot>(undefined);
  const { width, height } = useSize(element);
  const drawMarks = useEffectEvent((chart: uPlot) => drawUprights(chart, props.marks ?? []));
  const pick = useEffectEvent((index?: number | null) => typeof index === 'number' && props.onPick?.(index));

  // uPlot takes new data cheaply, and has to be made anew for anything else.
  const layout = JSON.stringify({ xLabel, yLabel, logarithmic, series: series.map(({ values: _, ...rest }) => rest) });
  useLayoutEffect(() => {
    const options = { ...optionsFor(JSON.parse(layout)), hooks: { draw: [(chart: uPlot) => drawMarks(chart)] } };
    const chart = new uPlot(options, undefined, element.current ?? undefined);
    chart.over.addEventListener('click', () => pick(chart.cursor.idx));
    plot.current = chart;
    return () => chart.destroy();
  }, [layout]);

  useEffect(() => {
    const isDrawable = (value: number) => Number.isFinite(value) && (!logarithmic || value > 0);
    const curves = series.map(({ values }) => Array.from(values, (value) => (isDrawable(value) ? value : null)));
    plot.current?.setSize({ width, height: Math.max(0, height - legendHeight) });
    plot.current?.setData([Array.from(x), ...curves]);
  });

  return <figure ref={element} className="plot" aria-label={props.label} />;
}

type Layout = Pick<PlotProps, 'xLabel' | 'yLabel' | 'logarithmic'> & { series: Omit<Series, 'values'>[] };

function optionsFor({ xLabel, yLabel, logarithmic, series }: Layout): uPlot.Options {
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
    scales: { x: { time: false }, y: { distr: logarithmic ? 3 : 1 } },
    axes: [
      { ...axis, size: 22 },
      { ...axis, size: 54, space: 24, label: yLabel },
    ],
    series: [
      { label: xLabel, value },
      ...series.map(({ label, style, colour }, index) => {
        const stroke = colour ?? seriesColours[index % seriesColours.length];
        const dash = style === 'dashed' ? [5, 4] : undefined;
        const fill = style === 'filled' || style === 'bars' ? `${stroke}33` : undefined;
        return {
          label,
          value,
          stroke,
          dash,
          fill,
          width: 1.5,
          ...(style === 'bars' && { paths: uPlot.paths.bars?.({ size: [0.85, 60] }) }),
          points: { show: style === 'dotted-line', fill: stroke },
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
