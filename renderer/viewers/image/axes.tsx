import { useId } from 'react';
import { formatNumber } from '../../controls/format';
import { type ColourMap, colourMaps } from '../colour-maps';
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

/** An overlay for a viewer with `hasAxes`: values along the picture's lower and left edge, and the names of both axes. */
export function Axes({ xLabel, yLabel }: { readonly xLabel: string; readonly yLabel: string }) {
  const { frame, toScreen, toWorld } = useViewport();
  const { left, top, right, bottom } = frame;
  const [from, to] = [toWorld([left, top]), toWorld([right, bottom])];
  const span = (axis: number) => [Math.min(from[axis], to[axis]), Math.max(from[axis], to[axis])] as const;
  return (
    <g className="image-labels axes">
      {ticksWithin(span(0), (right - left) / 52).map((value) => (
        <text key={value} x={toScreen([value, 0])[0]} y={bottom + 12} textAnchor="middle">
          {formatNumber(value)}
        </text>
      ))}
      {ticksWithin(span(1), (bottom - top) / 26).map((value) => (
        <text key={value} x={left - 4} y={toScreen([0, value])[1] + 4} textAnchor="end">
          {formatNumber(value)}
        </text>
      ))}
      <text x={(left + right) / 2} y={bottom + 25} textAnchor="middle">
        {xLabel}
      </text>
      <text x={Math.max(4, left - 30)} y={top - 7}>
        {yLabel}
      </text>
    </g>
  );
}

interface ColourBarProps {
  readonly window: GreyWindow;
  readonly unit: string;
  readonly colourMap?: ColourMap;
  /** The pixels to leave free under it. By default, enough for a scale bar. */
  readonly footroom?: number;
}

/** An overlay at the right edge of an image viewer that tells what the colours stand for. */
export function ColourBar({ window: [low, high], unit, colourMap = 'Grey', footroom = 46 }: ColourBarProps) {
  const { width, height } = useViewport();
  const id = useId();
  const stops = colourMaps[colourMap];
  const [top, bottom] = [20, Math.max(30, Math.min(200, height - footroom))];
  return (
    <g className="image-labels" textAnchor="end">
      <linearGradient id={id} x2={0} y1={1} y2={0}>
        {stops.map((colour, index) => (
          <stop key={colour} offset={index / (stops.length - 1)} stopColor={colour} />
        ))}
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
