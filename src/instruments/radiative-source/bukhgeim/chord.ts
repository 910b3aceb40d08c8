// The singular integral equation that gives the values on the chord, where there is no detector.
import { type Matrix, matrixOf, rowOf } from '../../../math/dense/matrix';
import { luSolver, type Solve } from '../../../math/dense/solve';
import { InputError } from '../../../model/errors';

export interface ChordRule {
  /** How the integral treats its singular point: it is left out, or its logarithm is extracted. */
  readonly rule: 'cut-off' | 'ex-log';
  readonly epsilon: number;
}

/** The one-sided slope at the first node. */
const endSlope = [-3 / 2, 2, -1 / 2];

/** G: π times the finite Hilbert transform, on evenly spaced nodes. */
function hilbertMatrix(nodes: number, rule: ChordRule['rule']): Matrix {
  const cutOff = matrixOf(nodes, nodes, (row, column) => (row === column ? 0 : 1 / (row - column)));
  if (rule === 'cut-off') return cutOff;
  const slope = (row: number, column: number) => {
    if (row === 0) return endSlope[column] ?? 0;
    if (row === nodes - 1) return -(endSlope[row - column] ?? 0);
    return Math.abs(column - row) === 1 ? (column - row) / 2 : 0;
  };
  const missing = (row: number) =>
    Math.log((row + 0.5) / (nodes - row - 0.5)) - rowOf(cutOff, row).reduce((sum, entry) => sum + entry);
  return matrixOf(
    nodes,
    nodes,
    (row, column) => (row === column ? missing(row) : 1 / (row - column)) - slope(row, column),
  );
}

/** Q = (1 + ε) E − (i / π) G, as the real matrix that acts on (re, im) pairs. */
export function chordMatrix(nodes: number, { rule, epsilon }: ChordRule): Matrix {
  const { values } = hilbertMatrix(nodes, rule);
  return matrixOf(2 * nodes, 2 * nodes, (row, column) => {
    if (row === column) return 1 + epsilon;
    return (((column & 1) - (row & 1)) * values[(row >> 1) * nodes + (column >> 1)]) / Math.PI;
  });
}

export function chordSolver(nodes: number, rule: ChordRule): Solve {
  const solve = luSolver(chordMatrix(nodes, rule));
  if (!solve) throw new InputError('The equation on the chord has no solution. Raise epsilon.');
  return solve;
}
