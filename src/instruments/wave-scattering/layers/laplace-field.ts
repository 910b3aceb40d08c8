// The Laplace transform w of the wave obeys Δw = s² c w. Its differences are chosen so that the empty tank is exact.
import {
  addBlock,
  addProduct,
  type Block,
  factorCholesky,
  partOf,
  placeIn,
  reserveBlocks,
  solveFactored,
} from '../../../compute/dense-blocks';
import { type Matrix, zeroMatrix } from '../../../math/dense/matrix';
import { InputError } from '../../../model/errors';
import { arrivalAt, inTank, nodeCount, type Tank } from '../tank';

export interface LaplaceField {
  /** ln(w / w_empty) on the grid. */
  readonly logs: Float64Array;
  /** Its derivative at each of the receivers by c at each node, as [receiver][node]. */
  readonly slopes: Matrix;
}

/** `coefficients` is c on the grid, and `receivers` are nodes of the grid. */
export function laplaceField(
  tank: Tank,
  coefficients: Float64Array,
  rate: number,
  receivers: readonly number[] = [],
): LaplaceField {
  const decay = rate * tank.cell;
  const { values } = solveTank(tank, coefficients, decay, receivers);
  const width = receivers.length + 1;
  const startOf = (node: number) => {
    const [column, row] = inTank(tank, node);
    return (row * tank.columns + column) * width;
  };
  const slopes = zeroMatrix(receivers.length, nodeCount(tank));
  const heard = receivers.map((receiver) => values[startOf(receiver)]);
  const logs = coefficients.map((coefficient, node) => {
    const [start, root] = [startOf(node), Math.sqrt(coefficient)];
    const scattering = (-values[start] * decay * Math.sinh(decay * root)) / root;
    for (let receiver = 0; receiver < heard.length; receiver++)
      slopes.values[receiver * slopes.columns + node] = (scattering * values[start + 1 + receiver]) / heard[receiver];
    return Math.log(values[start]) + rate * arrivalAt(tank, node);
  });
  return { logs, slopes };
}

/**
 * As [tank node][side]: w, and then the Green's function of each receiver, from the grid's bottom row upward.
 * The matrix is block tridiagonal, with a block for each row of the tank and −I beside it.
 */
function solveTank(tank: Tank, coefficients: Float64Array, decay: number, receivers: readonly number[]): Block {
  const { columns, rows, bottom } = tank;
  const width = receivers.length + 1;
  const { pivot, carried, inverses, solution } = reserveBlocks({
    pivot: [columns, columns],
    carried: [columns, width],
    inverses: [rows * columns, columns],
    solution: [rows * columns, width],
  });
  const at = (block: Block, row: number) => partOf(block, row * columns, 0, columns);
  for (let row = 0; row < rows; row++) {
    fillRowBlock(pivot, tank, row, coefficients, decay);
    if (row > 0) addBlock(pivot, -1, at(inverses, row - 1));
    if (!factorCholesky(pivot)) throw new InputError('The tank has no solution at this rate. Check the rates’ unit.');
    for (let column = 0; column < columns; column++) inverses.values[placeIn(at(inverses, row), column, column)] = 1;
    solveFactored(pivot, at(inverses, row));

    if (row < bottom) continue;
    carried.values.fill(0);
    if (row > bottom) addBlock(carried, 1, at(solution, row - 1));
    if (row === rows - 1)
      for (let column = 0; column < columns; column++) carried.values[column * width] += 2 * Math.sinh(decay);
    for (const [index, receiver] of receivers.entries()) {
      const [column, itsRow] = inTank(tank, receiver);
      if (itsRow === row) carried.values[column * width + 1 + index] += 1;
    }
    addProduct(at(solution, row), 1, at(inverses, row), carried);
  }
  for (let row = rows - 2; row >= bottom; row--)
    addProduct(at(solution, row), 1, at(inverses, row), at(solution, row + 1));
  return solution;
}

/** The sides are mirrors, and the top and bottom absorb. */
function fillRowBlock(
  { values }: Block,
  { columns, rows, left, bottom, grid }: Tank,
  row: number,
  coefficients: Float64Array,
  decay: number,
): void {
  const upright = row === 0 || row === rows - 1 ? 2 - Math.exp(-decay) : 2;
  values.fill(0);
  for (let column = 0; column < columns; column++) {
    const [x, y] = [column - left, row - bottom];
    const isOnGrid = x >= 0 && x < grid.size[0] && y >= 0 && y < grid.size[1];
    const root = isOnGrid ? Math.sqrt(coefficients[y * grid.size[0] + x]) : 1;
    const sideways = column === 0 || column === columns - 1 ? 1 : 2;
    values[column * (columns + 1)] = upright + sideways + 2 * Math.cosh(decay * root) - 2;
    if (column > 0) values[column * (columns + 1) - 1] = -1;
  }
}
