import { useId } from 'react';
import { formatNumber } from '../../controls/format';
import type { GreyWindow } from './picture';
import { useViewport } from './viewport';

/** Round values within a span, about `count` of them. */
function ticksWithin([low, high]: readonly [number, number], count: number): number[] {
  const rough = (high - low) / Math.max(1, count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** An overlay with values along the lower and the left edge of an image viewer, and the names of both axes. */
export function Axes({ xLabel, yLabel }: { readonly xLabel: string; readonly yLabel: string }) {
  const { width, height, visible, toScreen } = useViewport();
  const across = ticksWithin(visible.x, width / 60).map((x) => ({ value: x, at: toScreen([x, 0])[0] }));
  const down = ticksWithin(visible.y, height / 32).map((y) => ({ value: y, at: toScreen([0, y])[1] }));
  return (
    <g className="image-labels">
      {across
        .filter(({ at }) => at > 16 && at < width - 60)
        .map(({ value, at }) => (
          <text key={value} x={at} y={height - 5} textAnchor="middle">
            {formatNumber(value)}
          </text>
        ))}
      {down
        .filter(({ at }) => at > 26 && at < height - 20)
        .map(({ value, at }) => (
          <text key={value} x={6} y={at + 4}>
            {formatNumber(value)}
          </text>
        ))}
      <text x={width - 6} y={height - 5} textAnchor="end">
        {xLabel}
      </text>
      <text x={6} y={14}>
        {yLabel}
      </text>
    </g>
  );
}

/** An overlay at the right edge of an image viewer that tells what black and white stand for. */
export function GreyBar({ window: [low, high], unit }: { readonly window: GreyWindow; readonly unit: string }) {
  const { width, height } = useViewport();
  const id = useId();
  const [top, bottom] = [20, Math.max(30, height - 38)];
  return (
    <g className="image-labels" textAnchor="end">
      <linearGradient id={id} x2={0} y2={1}>
        <stop offset={0} stopColor="white" />
        <stop offset={1} stopColor="black" />
      </linearGradient>
      <rect x={width - 14} y={top} width={8} height={bottom - top} fill={`url(#${id})`} stroke="grey" />
      <text x={width - 6} y={top - 6}>
        {formatNumber(high, 3)} {unit}
      </text>
      <text x={width - 6} y={bottom + 13}>
        {formatNumber(low, 3)}
      </text>
    </g>
  );
}
