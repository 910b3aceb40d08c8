import type { Quantity, ViewAxis } from '../../../src/instruments/raw-data';
import type { ColourMap, PlanePoint, Tone } from '../../../src/model/drawing';
import { autoWindow, type Extent, type GreyWindow } from '../image/picture';

export const toneColours: Record<Tone, string> = {
  guide: '#a0a8b4',
  off: '#6b7380',
  white: '#ffffff',
  blue: '#4db2ff',
  amber: '#f0bd5a',
  green: '#5fd39a',
  red: '#ff6b60',
  violet: '#c79bff',
};

export const labelOf = ({ title, unit }: Quantity) => (unit ? `${title} (${unit})` : title);
export const sampleAt = ({ first, step }: ViewAxis, index: number) => first + index * step;
export const edgesOf = (axis: ViewAxis) => [sampleAt(axis, -0.5), sampleAt(axis, axis.count - 0.5)] as const;

/** The window that fits some values. A signed colour map gets one about 0. */
export function windowFor(values: Float32Array, colourMap?: ColourMap): GreyWindow {
  const window = autoWindow(values);
  return colourMap === 'Blue to red' ? aboutZero(window) : window;
}

export function aboutZero([low, high]: GreyWindow): GreyWindow {
  const reach = Math.max(Math.abs(low), Math.abs(high));
  return [-reach, reach];
}

/** With a margin for the labels. */
export function extentAround(points: readonly PlanePoint[], marginShare = 0.05): Extent {
  const span = (axis: number) => {
    const sorted = Float64Array.from(points, (point) => point[axis])
      .filter(Number.isFinite)
      .sort();
    const [low = 0, high = 0] = [sorted[0], sorted.at(-1)];
    const margin = marginShare * (high - low) || 1;
    return [low - margin, high + margin] as const;
  };
  return { x: span(0), y: span(1) };
}
