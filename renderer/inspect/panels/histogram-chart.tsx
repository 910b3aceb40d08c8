import { type PointerEvent, type ReactNode, useMemo, useRef } from 'react';
import type { Histogram } from '../../../src/analysis/histogram';
import { formatNumber } from '../../controls/format';
import { useSize } from '../../viewers/use-size';

/** Between values and pixels. A share runs from 0 at the bottom to 1 at the top. */
export interface Chart {
  readonly width: number;
  readonly height: number;
  xOf(value: number): number;
  yOf(share: number): number;
  /** The value and the share under the pointer. */
  at(event: { clientX: number; clientY: number }): [value: number, share: number];
  /** Follows the pointer until it is let go. */
  drag(press: PointerEvent, onMove: (value: number, share: number) => void): void;
}

const padding = 6;
const bars = 128;

interface ChartProps {
  readonly label: string;
  readonly histogram: Histogram;
  readonly height: number;
  readonly children: (chart: Chart) => ReactNode;
}

/** A histogram on a logarithmic scale, for handles to be drawn over. */
export function HistogramChart({ label, histogram, height, children }: ChartProps) {
  const element = useRef<HTMLDivElement>(null);
  const { width } = useSize(element);
  const spare = (histogram.high - histogram.low) / 25;
  const [low, high] = [histogram.low - spare, histogram.high + spare];
  const chart: Chart = {
    width,
    height,
    xOf: (value) => padding + ((value - low) / (high - low)) * (width - 2 * padding),
    yOf: (share) => padding + (1 - share) * (height - 2 * padding),
    at({ clientX, clientY }) {
      const { left = 0, top = 0 } = element.current?.getBoundingClientRect() ?? {};
      const across = Math.min(1, Math.max(0, (clientX - left - padding) / (width - 2 * padding)));
      return [
        low + across * (high - low),
        Math.min(1, Math.max(0, 1 - (clientY - top - padding) / (height - 2 * padding))),
      ];
    },
    drag(press, onMove) {
      press.stopPropagation();
      const listening = new AbortController();
      const { signal } = listening;
      window.addEventListener('pointermove', (event) => onMove(...chart.at(event)), { signal });
      for (const end of ['pointerup', 'pointercancel'])
        window.addEventListener(end, () => listening.abort(), { signal });
    },
  };
  const heights = useMemo(() => barHeights(histogram), [histogram]);
  const edgeOf = (bar: number) => chart.xOf(histogram.low + (bar / bars) * (histogram.high - histogram.low));
  const outline = heights.map((share, bar) => `V${chart.yOf(share)}H${edgeOf(bar + 1)}`).join('');
  return (
    <div ref={element} className="histogram">
      <svg width={width} height={height} aria-label={label}>
        {width > 0 && (
          <path className="histogram-bars" d={`M${edgeOf(0)} ${chart.yOf(0)}${outline}V${chart.yOf(0)}Z`} />
        )}
        {width > 0 && children(chart)}
      </svg>
      <div className="histogram-ends">
        <span>{formatNumber(histogram.low, 3)}</span>
        <span>{formatNumber(histogram.high, 3)}</span>
      </div>
    </div>
  );
}

function barHeights({ counts }: Histogram): number[] {
  const binsPerBar = counts.length / bars;
  const heights = Array.from({ length: bars }, (_, bar) =>
    Math.log1p(counts.subarray(bar * binsPerBar, (bar + 1) * binsPerBar).reduce((sum, count) => sum + count, 0)),
  );
  const tallest = Math.max(...heights) || 1;
  return heights.map((height) => height / tallest);
}
