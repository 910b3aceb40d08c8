// Large dense matrices of doubles, which live in a kernel's memory and are multiplied with SIMD.
// `src/math/dense` is simpler, and remains the choice for small matrices.
import { lazyKernelModule } from './kernel-module';

const kernelModule = lazyKernelModule<{ addProduct(...operands: number[]): void }>('dense-product');

/** A matrix, or a view of one. Entry (row, column) is `values[start + row · rowStep + column · columnStep]`. */
export interface Block {
  readonly values: Float64Array;
  readonly start: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowStep: number;
  readonly columnStep: number;
}

/** One panel of the kernel's packed right factor. */
const scratchLength = 128 * 256;
let scratchAddress = 0;

/** Matrices of zeros, stored by rows. They last until the next call on this thread. */
export function reserveBlocks<Name extends string>(shapes: Record<Name, readonly [rows: number, columns: number]>) {
  const entries = Object.entries<readonly [number, number]>(shapes);
  const lengths = Object.fromEntries(entries.map(([name, [rows, columns]]) => [name, rows * columns]));
  const arrays = kernelModule().reserveDoubles<string>({ packedPanel: scratchLength, ...lengths });
  scratchAddress = arrays.packedPanel.byteOffset;
  const blocks = entries.map(([name, [rows, columns]]) => [
    name,
    { values: arrays[name].fill(0), start: 0, rows, columns, rowStep: columns, columnStep: 1 },
  ]);
  return Object.fromEntries(blocks) as Record<Name, Block>;
}

export const placeIn = ({ start, rowStep, columnStep }: Block, row: number, column: number): number =>
  start + row * rowStep + column * columnStep;

/** Without counts, the part reaches to the block's ends. */
export function partOf(
  block: Block,
  row: number,
  column: number,
  rows = block.rows - row,
  columns = block.columns - column,
): Block {
  const { values, rowStep, columnStep } = block;
  return { values, start: placeIn(block, row, column), rows, columns, rowStep, columnStep };
}

/** The transpose, as a view. */
export function flipped({ values, start, rows, columns, rowStep, columnStep }: Block): Block {
  return { values, start, rows: columns, columns: rows, rowStep: columnStep, columnStep: rowStep };
}

/** target += factor · source */
export function addBlock(target: Block, factor: number, source: Block): void {
  for (let row = 0; row < target.rows; row++)
    for (let column = 0; column < target.columns; column++)
      target.values[placeIn(target, row, column)] += factor * source.values[placeIn(source, row, column)];
}

const operandOf = ({ values, start, rowStep, columnStep }: Block) => [
  values.byteOffset + 8 * start,
  8 * rowStep,
  8 * columnStep,
];

/** target += factor · left · right. The target must not overlap the others. */
export function addProduct(target: Block, factor: number, left: Block, right: Block): void {
  const operands = [...operandOf(target), ...operandOf(left), ...operandOf(right)];
  kernelModule().kernels.addProduct(...operands, target.rows, target.columns, left.columns, factor, scratchAddress);
}

const smallestGram = 96;
const smallestTriangle = 8;

/** Near the middle, on the border of a tile. */
const splitOf = (size: number) => 4 * Math.ceil(size / 8);

/** target += factor · rows · rowsᵀ, on and below the diagonal. What lies above it is spoilt. */
export function addLowerGram(target: Block, factor: number, rows: Block): void {
  if (target.rows <= smallestGram) {
    addProduct(target, factor, rows, flipped(rows));
    return;
  }
  const half = splitOf(target.rows);
  const [upper, lower] = [partOf(rows, 0, 0, half), partOf(rows, half, 0)];
  addLowerGram(partOf(target, 0, 0, half, half), factor, upper);
  addProduct(partOf(target, half, 0, lower.rows, half), factor, lower, flipped(upper));
  addLowerGram(partOf(target, half, half), factor, lower);
}

/** Replaces the right sides, which are columns, by triangle⁻¹ times them. Only the named half of the triangle is read. */
export function solveTriangle(triangle: Block, side: 'lower' | 'upper', rightSides: Block): void {
  const size = triangle.rows;
  if (size <= smallestTriangle) {
    substitute(triangle, side, rightSides);
    return;
  }
  const half = splitOf(size);
  const halves = [
    [0, half],
    [half, size - half],
  ];
  const [[early, earlyCount], [late, lateCount]] = side === 'lower' ? halves : halves.reverse();
  const [solved, rest] = [partOf(rightSides, early, 0, earlyCount), partOf(rightSides, late, 0, lateCount)];
  solveTriangle(partOf(triangle, early, early, earlyCount, earlyCount), side, solved);
  addProduct(rest, -1, partOf(triangle, late, early, lateCount, earlyCount), solved);
  solveTriangle(partOf(triangle, late, late, lateCount, lateCount), side, rest);
}

function substitute(triangle: Block, side: 'lower' | 'upper', rightSides: Block): void {
  const { values, rows, columns, rowStep } = rightSides;
  const onward = side === 'lower' ? 1 : -1;
  const first = side === 'lower' ? 0 : rows - 1;
  for (let column = 0; column < columns; column++) {
    const top = placeIn(rightSides, 0, column);
    for (let row = first; row >= 0 && row < rows; row += onward) {
      let rest = values[top + row * rowStep];
      for (let known = first; known !== row; known += onward)
        rest -= triangle.values[placeIn(triangle, row, known)] * values[top + known * rowStep];
      values[top + row * rowStep] = rest / triangle.values[placeIn(triangle, row, row)];
    }
  }
}

/**
 * Replaces the lower half of a symmetric matrix by its Cholesky factor, and tells whether it is positive definite.
 * `onRows` hears how many rows are done, and may throw to cancel.
 */
export function factorCholesky(matrix: Block, onRows?: (done: number) => void): boolean {
  const width = [128, smallestTriangle].find((candidate) => matrix.rows > candidate);
  if (!width) return factorSmall(matrix);
  for (let done = 0; done < matrix.rows; done += width) {
    onRows?.(done);
    const count = Math.min(width, matrix.rows - done);
    const corner = partOf(matrix, done, done, count, count);
    if (!factorCholesky(corner)) return false;
    const panel = partOf(matrix, done + count, done, matrix.rows - done - count, count);
    solveTriangle(corner, 'lower', flipped(panel));
    addLowerGram(partOf(matrix, done + count, done + count), -1, panel);
  }
  return true;
}

function factorSmall(matrix: Block): boolean {
  const { values } = matrix;
  for (let row = 0; row < matrix.rows; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = values[placeIn(matrix, row, column)];
      for (let k = 0; k < column; k++) rest -= values[placeIn(matrix, row, k)] * values[placeIn(matrix, column, k)];
      if (column === row && !(rest > 0)) return false;
      values[placeIn(matrix, row, column)] =
        column === row ? Math.sqrt(rest) : rest / values[placeIn(matrix, column, column)];
    }
  }
  return true;
}

/** Solves in place for each column of the right sides, with a matrix that `factorCholesky` has factored. */
export function solveFactored(factor: Block, rightSides: Block): void {
  solveTriangle(factor, 'lower', rightSides);
  solveTriangle(flipped(factor), 'upper', rightSides);
}
