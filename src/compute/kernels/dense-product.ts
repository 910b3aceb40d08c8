// The product of two matrices of doubles, after Goto and van de Geijn (2008): both are packed into the order in which
// a tile of 4 × 4 sums reads them. Addresses and steps are in bytes.
import { multiplyAddDoubles } from './shared/doubles';

const tile = 4;
const mostDepth = 128;
const mostColumns = 256;
const packedRows = memory.data(8 * tile * mostDepth, 64);
const sums = memory.data(8 * tile * tile, 64);

/** Copies up to four lines to [depth][4], and fills up with zeros. */
function pack(to: usize, from: usize, lines: i32, lineStep: usize, depth: i32, depthStep: usize): void {
  for (let line = 0; line < tile; line++) {
    let source = from + <usize>line * lineStep;
    for (let at = to + 8 * line, end = at + 32 * depth; at < end; at += 32, source += depthStep)
      store<f64>(at, line < lines ? load<f64>(source) : 0);
  }
}

function multiplyTile(packedColumns: usize, depth: i32): void {
  let a0 = f64x2.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  for (let rows = packedRows, columns = packedColumns, end = rows + 32 * depth; rows < end; rows += 32, columns += 32) {
    const low = v128.load(columns);
    const high = v128.load(columns, 16);
    let factor = v128.load64_splat(rows);
    a0 = multiplyAddDoubles(factor, low, a0);
    a1 = multiplyAddDoubles(factor, high, a1);
    factor = v128.load64_splat(rows, 8);
    b0 = multiplyAddDoubles(factor, low, b0);
    b1 = multiplyAddDoubles(factor, high, b1);
    factor = v128.load64_splat(rows, 16);
    c0 = multiplyAddDoubles(factor, low, c0);
    c1 = multiplyAddDoubles(factor, high, c1);
    factor = v128.load64_splat(rows, 24);
    d0 = multiplyAddDoubles(factor, low, d0);
    d1 = multiplyAddDoubles(factor, high, d1);
  }
  v128.store(sums, a0);
  v128.store(sums, a1, 16);
  v128.store(sums, b0, 32);
  v128.store(sums, b1, 48);
  v128.store(sums, c0, 64);
  v128.store(sums, c1, 80);
  v128.store(sums, d0, 96);
  v128.store(sums, d1, 112);
}

function addTile(to: usize, rowStep: usize, columnStep: usize, rows: i32, columns: i32, factor: f64): void {
  for (let row = 0; row < rows; row++) {
    let at = to + <usize>row * rowStep;
    for (let sum = sums + 32 * row, end = sum + 8 * columns; sum < end; sum += 8, at += columnStep)
      store<f64>(at, load<f64>(at) + factor * load<f64>(sum));
  }
}

/** target += factor · left · right. Each comes with the steps between its rows and its columns. */
export function addProduct(
  target: usize,
  targetRow: usize,
  targetColumn: usize,
  left: usize,
  leftRow: usize,
  leftColumn: usize,
  right: usize,
  rightRow: usize,
  rightColumn: usize,
  rows: i32,
  columns: i32,
  depth: i32,
  factor: f64,
  scratch: usize,
): void {
  for (let first = 0; first < columns; first += mostColumns) {
    const end = min(columns, first + mostColumns);
    for (let level = 0; level < depth; level += mostDepth) {
      const levels = min(mostDepth, depth - level);
      for (let column = first; column < end; column += tile) {
        const from = right + <usize>level * rightRow + <usize>column * rightColumn;
        pack(scratch + 8 * levels * (column - first), from, end - column, rightColumn, levels, rightRow);
      }
      for (let row = 0; row < rows; row += tile) {
        pack(
          packedRows,
          left + <usize>row * leftRow + <usize>level * leftColumn,
          rows - row,
          leftRow,
          levels,
          leftColumn,
        );
        for (let column = first; column < end; column += tile) {
          multiplyTile(scratch + 8 * levels * (column - first), levels);
          const corner = target + <usize>row * targetRow + <usize>column * targetColumn;
          addTile(corner, targetRow, targetColumn, min(tile, rows - row), min(tile, end - column), factor);
        }
      }
    }
  }
}
