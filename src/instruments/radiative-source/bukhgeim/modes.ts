// The angular modes of the radiance inside the hull, as they would be if scattering were pure loss. Index m is the mode −m.
import { type Pool, type RunOptions, stepOf } from '../../../compute/pool';
import { defineTask, sharedFloats } from '../../../compute/task';
import { rowsOf } from '../../../math/dense/matrix';
import { toComplex } from '../../../math/fft';
import { type Range, splitRange, wholeRange } from '../../../model/range';
import { pointsIn } from '../../shared/plane-grid';
import type { DiscData } from '../disc-data';
import { type Contour, contoursOf, joined } from '../hull';
import type { Cells } from './cells';
import { type ChordRule, chordSolver } from './chord';
import { bukhgeimSummer } from './contour-sums';
import { angularCalculus, type FactorTable, tabulateFactor } from './integrating-factor';

/** All that the method needs, whatever its order. */
export interface Inverse extends ChordRule {
  readonly data: DiscData;
  readonly anisotropy: number;
  readonly cells: Cells;
  /** S + 1. */
  readonly modes: number;
}

export interface Modes {
  /** I, as measured: for each mode, a pair for each detector. */
  readonly onArc: readonly Float64Array[];
  /** I, as [cell inside][mode] pairs, in shared memory. */
  readonly inside: Float32Array;
}

/** Pairs of [point][mode], as a list of pairs for each mode. */
const byMode = (points: readonly ArrayLike<number>[], modes: number) =>
  Array.from({ length: modes }, (_, mode) =>
    new Float64Array(2 * points.length).map((_part, at) => points[at >> 1][2 * mode + (at & 1)]),
  );

/** I on the arc, and J, the modes of I e^(−h), on the arc and the chord. */
const modesOnContour = defineTask(
  'radiative-source.contour',
  ({ inverse, table }: { inverse: Inverse; table: FactorTable }) => {
    const { data, modes } = inverse;
    const { arc, chord, whole } = contoursOf(data.hull, data.radiance.rows);
    const { exponentials, modesOf } = angularCalculus(table, modes);
    const detectors = rowsOf(data.radiance);
    const onArc = byMode(
      detectors.map((radiance) => modesOf(toComplex(radiance), 1).slice()),
      modes,
    );
    const weighted = detectors.map((radiance, detector) => {
      const factors = exponentials(arc.points[2 * detector], arc.points[2 * detector + 1], -1);
      return modesOf(
        factors.map((factor, at) => factor * radiance[at >> 1]),
        1,
      ).slice();
    });
    const measured = byMode(weighted, modes);
    const sumAt = bukhgeimSummer(arc, measured, false);
    const rightSides = byMode(
      pointsIn(chord.points).map(([x, y]) => sumAt(x, y).map((part) => 2 * part)),
      modes,
    );
    const solve = chordSolver(chord.points.length / 2, inverse);
    return { onArc, contour: whole, onContour: measured.map((pairs, mode) => joined(pairs, solve(rightSides[mode]))) };
  },
);

interface Interior {
  readonly table: FactorTable;
  readonly contour: Contour;
  readonly onContour: readonly Float64Array[];
  readonly centres: Float64Array;
  readonly range: Range;
  readonly inside: Float32Array;
}

/** J from the contour by Bukhgeim's integral, and then I = J e^h: a correlation of their modes. */
const modesInside = defineTask(
  'radiative-source.inside',
  ({ table, contour, onContour, centres, range, inside }: Interior, context) => {
    const modes = onContour.length;
    const { exponentials, modesOf } = angularCalculus(table, modes);
    const sumAt = bukhgeimSummer(contour, onContour, true);
    for (let cell = range.first; cell < range.end; cell++) {
      context.throwIfCancelled();
      const [x, y] = [centres[2 * cell], centres[2 * cell + 1]];
      const [plain, factor] = [sumAt(x, y), modesOf(exponentials(x, y, 1), -1)];
      for (let mode = 0; mode < 2 * modes; mode += 2) {
        let real = 0;
        let imaginary = 0;
        for (let lag = 0; mode + lag < 2 * modes; lag += 2) {
          real += factor[lag] * plain[mode + lag] - factor[lag + 1] * plain[mode + lag + 1];
          imaginary += factor[lag] * plain[mode + lag + 1] + factor[lag + 1] * plain[mode + lag];
        }
        inside[2 * modes * cell + mode] = real;
        inside[2 * modes * cell + mode + 1] = imaginary;
      }
    }
  },
);

export const modeTasks = [tabulateFactor, modesOnContour, modesInside];

const cellsPerTask = 1024;

export async function findModes(inverse: Inverse, pool: Pool, options: RunOptions): Promise<Modes> {
  const { data, cells, modes } = inverse;
  const { absorption, scattering } = data;
  const extinction = {
    side: absorption.side,
    values: absorption.values.map((value, at) => value + scattering.values[at]),
  };
  const table = await pool.run(
    tabulateFactor,
    { extinction, directions: data.radiance.columns },
    stepOf(options, 0, 0.1),
  );
  const { onArc, contour, onContour } = await pool.run(modesOnContour, { inverse, table }, stepOf(options, 0.1, 0.2));
  const inside = sharedFloats(2 * modes * cells.inside.length);
  const inputs = splitRange(wholeRange(cells.inside.length), cellsPerTask).map((range) => ({
    table,
    contour,
    onContour,
    centres: cells.centres,
    range,
    inside,
  }));
  await pool.map(modesInside, inputs, stepOf(options, 0.2, 1));
  return { onArc, inside };
}
