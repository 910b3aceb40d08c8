// The normal equations of the quasi-reversibility functional (5.13). Fields of coefficients are [row][column][term].
import { lazyKernelModule } from '../../compute/kernel-module';
import type { TaskContext } from '../../compute/task';
import {
  gramOfRows,
  identityMatrix,
  type Matrix,
  rowsOf,
  withDiagonalAdded,
  zeroMatrix,
} from '../../math/dense/matrix';
import { choleskySolver } from '../../math/dense/solve';
import type { Product } from '../../math/krylov';
import { addScaled } from '../../math/vectors';
import { InputError } from '../../model/errors';
import { type Grid, positionAt } from '../../model/grid';
import type { Basis } from './basis';
import { equationWriter } from './cell-matrices';
import type { PdeParameters } from './parameters';

type BlockKernel = (
  blocks: number,
  inputs: number,
  outputs: number,
  count: number,
  rows: number,
  columns: number,
) => void;
const kernelModule = lazyKernelModule<{ multiply: BlockKernel; multiplyGram: BlockKernel }>('block-products');

/** In scaled lengths. */
export interface Tunnel {
  readonly grid: Grid;
  readonly absorption?: Float64Array;
}

type Functional = Pick<PdeParameters, 'scheme' | 'epsilon1' | 'epsilon2'>;

/** The kernel needs an even number of terms. A spare one stays 0. */
export const paddedTerms = (terms: number): number => terms + (terms % 2);

/** One of a cell's nodes, and its share in the cell's Uₓ, U_y and U. */
interface Corner {
  readonly offset: number;
  readonly shares: readonly [number, number, number];
}

/** The cells that carry an equation, each by its lower left node, and the nodes that are unknown. */
interface Mesh {
  readonly cells: readonly number[];
  readonly corners: readonly Corner[];
  readonly inner: readonly number[];
}

function meshOf({ size: [columns, rows], spacing }: Grid, scheme: Functional['scheme']): Mesh {
  const share = scheme === 'centred' ? [0.5, 0.5] : [1, 0];
  const corners = [0, 1].flatMap((up) =>
    [0, 1].map(
      (right): Corner => ({
        offset: up * columns + right,
        shares: [
          ((2 * right - 1) * share[up]) / spacing[0],
          ((2 * up - 1) * share[right]) / spacing[1],
          share[up] * share[right],
        ],
      }),
    ),
  );
  const nodesFrom = (first: number) =>
    Array.from({ length: columns * (rows - 1) }, (_, node) => node).filter(
      (node) => node % columns >= first && node % columns < columns - 1 && node >= first * columns,
    );
  return { cells: nodesFrom(scheme === 'centred' ? 0 : 1), corners, inner: nodesFrom(1) };
}

/**
 * The normal operator, which gives zeros on the border, and the inverse of each node's own block.
 * They work in this thread's kernel, and last until the next call.
 */
export function loadNormalEquations(
  tunnel: Tunnel,
  basis: Basis,
  functional: Functional,
  context: TaskContext,
): { multiply: Product; precondition: Product } {
  const mesh = meshOf(tunnel.grid, functional.scheme);
  const { cells, inner } = mesh;
  const terms = paddedTerms(basis.terms);
  const width = terms * (tunnel.absorption ? 3 : 2);
  const { kernels, reserveDoubles } = kernelModule();
  const { equations, inverses, inputs, outputs } = reserveDoubles({
    equations: cells.length * terms * width,
    inverses: inner.length * terms * terms,
    inputs: cells.length * width,
    outputs: cells.length * width,
  });
  const matrices = blocksIn(equations.fill(0), terms, width);
  writeEquations(matrices, tunnel, mesh, basis, context);
  writeInverses(blocksIn(inverses.fill(0), terms, terms), matrices, mesh, ownPenalty(tunnel.grid, functional), context);

  const multiply: Product = (field, output) => {
    gatherCells(field, inputs.fill(0), mesh, terms);
    kernels.multiplyGram(equations.byteOffset, inputs.byteOffset, outputs.byteOffset, cells.length, terms, width);
    scatterCells(outputs, output.fill(0), mesh, terms);
    addPenalties(field, output, tunnel.grid, functional);
  };
  const precondition: Product = (field, output) => {
    for (const [index, node] of inner.entries())
      inputs.set(field.subarray(node * terms, (node + 1) * terms), index * terms);
    kernels.multiply(inverses.byteOffset, inputs.byteOffset, outputs.byteOffset, inner.length, terms, terms);
    for (const [index, node] of inner.entries())
      output.set(outputs.subarray(index * terms, (index + 1) * terms), node * terms);
  };
  return { multiply, precondition };
}

function blocksIn(values: Float64Array, rows: number, columns: number): Matrix[] {
  const length = rows * columns;
  return Array.from({ length: values.length / length }, (_, block) => ({
    rows,
    columns,
    values: values.subarray(block * length, (block + 1) * length),
  }));
}

function writeEquations(
  matrices: Matrix[],
  { grid, absorption }: Tunnel,
  { cells, corners }: Mesh,
  basis: Basis,
  context: TaskContext,
) {
  const write = equationWriter(basis);
  const [columns] = grid.size;
  for (const [index, cell] of cells.entries()) {
    context.throwIfCancelled();
    const meanOf = (valueAt: (node: number) => number) =>
      corners.reduce((sum, { offset, shares }) => sum + shares[2] * valueAt(cell + offset), 0);
    const x = meanOf((node) => positionAt(grid, 0, node % columns));
    const y = meanOf((node) => positionAt(grid, 1, Math.floor(node / columns)));
    write({ x, y, absorption: meanOf((node) => absorption?.[node] ?? 0) }, matrices[index]);
  }
}

/** What ε₁ and ε₂ add to the diagonal. */
const ownPenalty = ({ spacing: [stepX, stepY] }: Grid, { epsilon1, epsilon2 }: Functional) =>
  epsilon1 + epsilon2 * (2 / stepX ** 2 + 2 / stepY ** 2);

function writeInverses(
  inverses: Matrix[],
  matrices: Matrix[],
  { cells, corners, inner }: Mesh,
  penalty: number,
  context: TaskContext,
) {
  const terms = matrices[0].rows;
  const matrixAt = new Map(cells.map((cell, index) => [cell, matrices[index]]));
  const units = rowsOf(identityMatrix(terms));
  for (const [index, node] of inner.entries()) {
    context.throwIfCancelled();
    // The node's columns of its four cells' equations, each as a row.
    const stacked = zeroMatrix(terms, corners.length * terms);
    for (const [place, { offset, shares }] of corners.entries()) {
      const matrix = matrixAt.get(node - offset);
      if (matrix) addTransposed(stacked, place * terms, matrix, shares);
    }
    // The least addition keeps a spare term from making the block singular.
    const solve = choleskySolver(withDiagonalAdded(gramOfRows(stacked), Math.max(penalty, Number.EPSILON)));
    if (!solve) throw new InputError('The equations do not fix every node. Raise epsilon2, or lower terms.');
    for (const [term, unit] of units.entries()) inverses[index].values.set(solve(unit), term * terms);
  }
}

/** Adds the transpose of Σ shares · (A, B, C) to the columns of `target` from `first` on. */
function addTransposed(
  target: Matrix,
  first: number,
  { rows, columns, values }: Matrix,
  shares: Corner['shares'],
): void {
  for (let part = 0; part * rows < columns; part++) {
    for (let row = 0; row < rows; row++) {
      for (let term = 0; term < rows; term++)
        target.values[term * target.columns + first + row] += shares[part] * values[row * columns + part * rows + term];
    }
  }
}

/** Adds each cell's Uₓ, U_y and perhaps U to `perCell`. */
function gatherCells(field: Float64Array, perCell: Float64Array, { cells, corners }: Mesh, terms: number): void {
  const parts = perCell.length / (cells.length * terms);
  for (let index = 0; index < cells.length; index++) {
    for (const { offset, shares } of corners) {
      for (let part = 0; part < parts; part++)
        addRun(perCell, (index * parts + part) * terms, shares[part], field, (cells[index] + offset) * terms, terms);
    }
  }
}

/** The transpose of `gatherCells`. */
function scatterCells(perCell: Float64Array, field: Float64Array, { cells, corners }: Mesh, terms: number): void {
  const parts = perCell.length / (cells.length * terms);
  for (let index = 0; index < cells.length; index++) {
    for (const { offset, shares } of corners) {
      for (let part = 0; part < parts; part++)
        addRun(field, (cells[index] + offset) * terms, shares[part], perCell, (index * parts + part) * terms, terms);
    }
  }
}

function addRun(
  target: Float64Array,
  to: number,
  factor: number,
  source: Float64Array,
  from: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) target[to + i] += factor * source[from + i];
}

/** Adds ε₁ U − ε₂ ΔU at the inner nodes, and clears the border. */
function addPenalties(field: Float64Array, output: Float64Array, grid: Grid, functional: Functional): void {
  const [columns, rows] = grid.size;
  const line = field.length / rows;
  const terms = line / columns;
  const [alongX, alongY] = grid.spacing.map((step) => functional.epsilon2 / step ** 2);
  addScaled(output, ownPenalty(grid, functional), field);
  for (let i = line; i < field.length - line; i++)
    output[i] -= alongX * (field[i - terms] + field[i + terms]) + alongY * (field[i - line] + field[i + line]);
  output.fill(0, 0, line).fill(0, field.length - line);
  for (let start = line; start < field.length; start += line) output.fill(0, start - terms, start + terms);
}
