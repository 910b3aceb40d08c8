import type { PlanePoint } from '../../../model/drawing';
import type { LaserControls } from './controls';

/** `peak · exp(−qᵖ / 2)`, with q the squared elliptical radius. A `flatness` p of 1 is a Gaussian, and 3 a burner. */
export interface Puff {
  readonly centre: PlanePoint;
  /** In m, along x and y. */
  readonly widths: PlanePoint;
  readonly peak: number;
  readonly flatness: number;
}

interface Plume {
  readonly puffs: readonly Puff[];
  /** What an engineer would state beforehand. */
  readonly bounds: [lower: number, upper: number];
}

const paperUnit = 3.5;

/** Table 1 of the paper: x, y and variance, in units of the ring's radius. */
const paperPlaces = [
  [0, 0, 0.0004],
  [0, -0.1, 0.001],
  [-0.2, 0.1, 0.005],
  [0.1, 0.1, 0.01],
  [-0.15, -0.15, 0.002],
];

const paperPuffs = (peaks: readonly number[]): Puff[] =>
  paperPlaces.map(([x, y, variance], index) => {
    const width = paperUnit * Math.sqrt(variance);
    return { centre: [paperUnit * x, paperUnit * y], widths: [width, width], peak: peaks[index], flatness: 1 };
  });

export const plumes: Record<LaserControls['plume'], Plume> = {
  exhaust: {
    bounds: [0.0003, 0.15],
    puffs: [
      { centre: [0.05, -0.05], widths: [0.36, 0.3], peak: 0.035, flatness: 2 },
      { centre: [0.2, 0.08], widths: [0.11, 0.14], peak: 0.05, flatness: 1 },
      { centre: [-0.18, -0.16], widths: [0.12, 0.09], peak: 0.03, flatness: 1 },
    ],
  },
  burners: {
    bounds: [0.0003, 0.062],
    puffs: [
      { centre: [-0.28, 0.2], widths: [0.2, 0.2], peak: 0.06, flatness: 3 },
      { centre: [0.3, -0.22], widths: [0.14, 0.14], peak: 0.06, flatness: 3 },
    ],
  },
  high: { bounds: [1e-4, 1.1], puffs: paperPuffs([0.6, 1, 0.4, 0.8, 0.2]) },
  low: { bounds: [1e-5, 0.2], puffs: paperPuffs([0.15, 0.1, 0.15, 0.05, 0.01]) },
};

/** The mole fraction above the ambient, at full power. */
export function excessAt(puffs: readonly Puff[], x: number, y: number): number {
  let sum = 0;
  for (const { centre, widths, peak, flatness } of puffs)
    sum +=
      peak * Math.exp(-((((x - centre[0]) / widths[0]) ** 2 + ((y - centre[1]) / widths[1]) ** 2) ** flatness) / 2);
  return sum;
}
