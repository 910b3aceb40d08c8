import { type Histogram, quantile } from '../../../../src/analysis/histogram';
import { findPhases } from '../../../../src/analysis/phases';
import { type Colour, mixColours } from '../../colour-maps';

export interface ControlPoint {
  readonly value: number;
  /** From 0 to 1. The extinction goes with its cube, so that faint values can be set finely. */
  readonly opacity: number;
  readonly colour: string;
}

/** In order of value. Beyond the ends, the nearest point holds. */
export type TransferFunction = readonly ControlPoint[];

export function lookUp(points: TransferFunction, value: number): { colour: Colour; opacity: number } {
  const next = points.findIndex((point) => point.value > value);
  const after = points[next < 0 ? points.length - 1 : next];
  const before = points[next < 0 ? points.length - 1 : Math.max(0, next - 1)];
  const share = after === before ? 0 : (value - before.value) / (after.value - before.value);
  return {
    colour: mixColours(before.colour, after.colour, share),
    opacity: before.opacity + share * (after.opacity - before.opacity),
  };
}

/** Nothing below this value is seen. */
export function lowestVisible(points: TransferFunction): number {
  const first = points.findIndex((point) => point.opacity > 0);
  if (first === 0) return Number.NEGATIVE_INFINITY;
  return first < 0 ? Number.POSITIVE_INFINITY : points[first - 1].value;
}

/** Each point is a place, where air is 0, the main material 1 and the densest 2, with its opacity and colour. */
const presets = {
  Solid: [
    [0.42, 0, '#cdb79a'],
    [0.58, 1, '#e2d3bc'],
    [1.25, 1, '#f1e8d8'],
    [2, 1, '#ffb347'],
  ],
  Translucent: [
    [0.25, 0, '#3f8fd8'],
    [0.6, 0.22, '#6db6f2'],
    [1.2, 0.19, '#cfe6f7'],
    [1.6, 0.75, '#ffc46b'],
    [2, 1, '#fff1cf'],
  ],
  'Surfaces and pores': [
    [0.2, 0, '#4aa3e8'],
    [0.5, 0.82, '#a6d8ff'],
    [0.8, 0, '#ffffff'],
  ],
  'Dense parts': [
    [0.3, 0, '#7d8ea3'],
    [0.5, 0.5, '#9fb2c8'],
    [0.8, 0.1, '#9fb2c8'],
    [1.3, 0.1, '#e08a3c'],
    [1.5, 1, '#ffb85c'],
    [2, 1, '#fff0d0'],
  ],
} satisfies Record<string, [number, number, string][]>;

export type Preset = keyof typeof presets;
export const presetNames = Object.keys(presets) as Preset[];

/** The values of air, of the main material and of the densest, which is at least half as dense again. */
export function landmarksOf(histogram: Histogram): { air: number; material: number; densest: number } {
  const phases = findPhases(histogram);
  const air = phases.distinct ? phases.air : quantile(histogram, 0.05);
  const found = phases.distinct ? phases.material : quantile(histogram, 0.995);
  const material = found > air ? found : histogram.high;
  return { air, material, densest: Math.max(quantile(histogram, 0.9995), material + 0.8 * (material - air)) };
}

export function presetFor(name: Preset, histogram: Histogram): TransferFunction {
  const { air, material, densest } = landmarksOf(histogram);
  return presets[name].map(([place, opacity, colour]) => ({
    value: place <= 1 ? air + place * (material - air) : material + (place - 1) * (densest - material),
    opacity,
    colour,
  }));
}
