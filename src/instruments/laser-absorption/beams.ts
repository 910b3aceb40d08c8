import { type SparseMatrix, sparseFromRows } from '../../math/sparse';
import { mean } from '../../math/summaries';
import type { PlanePoint } from '../../model/drawing';
import { type Grid, positionAt } from '../../model/grid';

export type Beam = readonly [source: PlanePoint, detector: PlanePoint];

export const lengthOf = ([source, detector]: Beam): number =>
  Math.hypot(detector[0] - source[0], detector[1] - source[1]);

/** [beam][pixel], in m, by Joseph's method: a sample in each column or row, shared between the two nearest pixels. */
export function beamMatrix(beams: readonly Beam[], grid: Grid): SparseMatrix {
  const { size, spacing } = grid;
  const strides = [1, size[0]];
  return sparseFromRows(beams.length, size[0] * size[1], (index, add) => {
    const [source, detector] = beams[index];
    const run = [detector[0] - source[0], detector[1] - source[1]];
    const along = Math.abs(run[0]) / spacing[0] >= Math.abs(run[1]) / spacing[1] ? 0 : 1;
    const across = 1 - along;
    const length = (spacing[along] * lengthOf(beams[index])) / Math.abs(run[along]);
    for (let step = 0; step < size[along]; step++) {
      const share = (positionAt(grid, along, step) - source[along]) / run[along];
      if (share < 0 || share > 1) continue;
      const place = (source[across] + share * run[across] - positionAt(grid, across, 0)) / spacing[across];
      for (const pixel of [Math.floor(place), Math.floor(place) + 1]) {
        if (pixel >= 0 && pixel < size[across])
          add(step * strides[along] + pixel * strides[across], length * (1 - Math.abs(place - pixel)));
      }
    }
  });
}

const usualSide = 60;

/** The square that the beams cover, round the mean of their midpoints. */
export function coveredSquare(beams: readonly Beam[]): Grid {
  const centre = [0, 1].map((axis) => mean(beams.map(([source, detector]) => (source[axis] + detector[axis]) / 2)));
  const distances = beams.map((beam) => {
    const [[x, y], [farX, farY]] = beam;
    return Math.abs((farX - x) * (centre[1] - y) - (farY - y) * (centre[0] - x)) / lengthOf(beam);
  });
  const step = (2.1 * Math.max(...distances)) / usualSide || 1;
  return { size: [usualSide, usualSide], spacing: [step, step], centre };
}

/** Neighbours in the list that are parallel, or that fan out from one source. */
export interface Direction {
  readonly label: string;
  readonly beams: number[];
}

const parallelWithin = 0.5;
const mostDirections = 12;

export function directionsOf(beams: readonly Beam[]): Direction[] {
  const degreesOf = ([source, detector]: Beam) =>
    ((Math.atan2(detector[1] - source[1], detector[0] - source[0]) * 180) / Math.PI + 360) % 360;
  const belongTogether = (one: Beam, other: Beam) =>
    Math.abs(degreesOf(one) - degreesOf(other)) < parallelWithin || String(one[0]) === String(other[0]);
  const directions: Direction[] = [];
  for (const [index, beam] of beams.entries()) {
    if (index > 0 && belongTogether(beam, beams[index - 1])) directions[directions.length - 1].beams.push(index);
    else directions.push({ label: `${Math.round(degreesOf(beam))}°`, beams: [index] });
  }
  return directions.length <= mostDirections ? directions : [{ label: 'All beams', beams: [...beams.keys()] }];
}

/** The piece of a beam that lies over the grid, if there is one. */
export function partWithin([source, detector]: Beam, grid: Grid): Beam[] {
  let [entry, exit] = [0, 1];
  for (const axis of [0, 1]) {
    const edges = [-0.5, grid.size[axis] - 0.5].map((index) => positionAt(grid, axis, index));
    const shares = edges.map((edge) => (edge - source[axis]) / (detector[axis] - source[axis]));
    [entry, exit] = [Math.max(entry, Math.min(...shares)), Math.min(exit, Math.max(...shares))];
  }
  const at = (share: number): PlanePoint => [
    source[0] + share * (detector[0] - source[0]),
    source[1] + share * (detector[1] - source[1]),
  ];
  return entry < exit ? [[at(entry), at(exit)]] : [];
}
