import { gaussLegendre, onPieces } from '../../math/quadrature';
import { clamp } from '../../math/scalar';
import { type AddToRow, type SparseMatrix, sparseFromRows } from '../../math/sparse';
import type { PlanePoint } from '../../model/drawing';
import type { Grid, Triple } from '../../model/grid';
import { positionsAlong } from '../shared/plane-grid';

/** A straight line of sight, in the machine's x, y and z. */
export type Chord = readonly [from: Triple, to: Triple];

/** The (R, Z) of the point at some share of the way along a chord. */
export function pointOn([from, to]: Chord, share: number): PlanePoint {
  const x = from[0] + share * (to[0] - from[0]);
  const y = from[1] + share * (to[1] - from[1]);
  return [Math.sqrt(x * x + y * y), from[2] + share * (to[2] - from[2])];
}

export const lengthOf = ([from, to]: Chord): number => Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);

/** In radians. It allows for ends that a table rounds to a millimetre. */
const poloidalTolerance = 1e-3;

/** Whether it stays in one plane through the axis of the torus. Any other chord is curved in (R, Z). */
export const isPoloidal = ([from, to]: Chord): boolean =>
  Math.abs(Math.atan2(from[0] * to[1] - from[1] * to[0], from[0] * to[0] + from[1] * to[1])) < poloidalTolerance;

const piecesOfCurvedChord = 24;

export function pathOf(chord: Chord): PlanePoint[] {
  const pieces = isPoloidal(chord) ? 1 : piecesOfCurvedChord;
  return Array.from({ length: pieces + 1 }, (_, piece) => pointOn(chord, piece / pieces));
}

/** A poloidal chord as a point of projection space. */
export interface Line {
  /** p, in m from the centre. */
  readonly offset: number;
  /** ξ, from 0 to π. */
  readonly angle: number;
  /** Its true length over that in the squeezed plane. */
  readonly stretch: number;
}

/** About a centre, in the plane whose heights are divided by `elongation`. */
export function lineOf(chord: Chord, centre: PlanePoint, elongation = 1): Line {
  const [from, to] = [pointOn(chord, 0), pointOn(chord, 1)];
  const [run, rise] = [to[0] - from[0], to[1] - from[1]];
  const angle = (Math.atan2(rise / elongation, run) + Math.PI) % Math.PI;
  return {
    angle,
    offset: ((from[1] - centre[1]) / elongation) * Math.cos(angle) - (from[0] - centre[0]) * Math.sin(angle),
    stretch: Math.hypot(run, rise) / Math.hypot(run, rise / elongation),
  };
}

/** Shares a weight among the four samples round a fractional column and row of an image. */
export function spreadBilinearly(add: AddToRow, size: readonly number[], column: number, row: number, weight: number) {
  const left = clamp(Math.floor(column), 0, size[0] - 2);
  const low = clamp(Math.floor(row), 0, size[1] - 2);
  const [right, up, first] = [column - left, row - low, low * size[0] + left];
  add(first, weight * (1 - right) * (1 - up));
  add(first + 1, weight * right * (1 - up));
  add(first + size[0], weight * (1 - right) * up);
  add(first + size[0] + 1, weight * right * up);
}

const threePoints = gaussLegendre(3);

/** [chord][node], in m: the line integrals of an image that is bilinear between its nodes (Ingesson 2000, 2.4). */
export function geometryMatrix(chords: readonly Chord[], grid: Grid): SparseMatrix {
  const [radii, heights] = [positionsAlong(grid, 0), positionsAlong(grid, 1)];
  return sparseFromRows(chords.length, radii.length * heights.length, (index, add) => {
    const chord = chords[index];
    const length = lengthOf(chord);
    const { nodes, weights } = onPieces(threePoints, cutsOf(chord, radii, heights));
    for (const [point, share] of nodes.entries()) {
      const [radius, height] = pointOn(chord, share);
      const [column, row] = [(radius - radii[0]) / grid.spacing[0], (height - heights[0]) / grid.spacing[1]];
      spreadBilinearly(add, grid.size, column, row, weights[point] * length);
    }
  });
}

/** The shares of a chord's length at which it begins, meets a grid line, and ends. R² is a quadratic along it. */
function cutsOf([from, to]: Chord, radii: Float64Array, heights: Float64Array): Float64Array {
  const [alongX, alongY] = [to[0] - from[0], to[1] - from[1]];
  const square = alongX ** 2 + alongY ** 2;
  const nearest = -(from[0] * alongX + from[1] * alongY) / square;
  const cuts = Array.from(heights, (height) => (height - from[2]) / (to[2] - from[2]));
  for (const radius of radii) {
    const reach = Math.sqrt(nearest ** 2 + (radius ** 2 - from[0] ** 2 - from[1] ** 2) / square);
    cuts.push(nearest - reach, nearest + reach);
  }
  return Float64Array.of(0, 1, ...cuts.filter((share) => share > 0 && share < 1)).sort();
}
