import {
  addBlock,
  addProduct,
  type Block,
  factorCholesky,
  flipped,
  partOf,
  placeIn,
  reserveBlocks,
  solveFactored,
} from '../../compute/dense-blocks';
import { InputError } from '../../model/errors';
import { type Connecting, connectingEntry } from './connecting';

export const directBytes = (steps: number, sources: number): number => 8 * ((steps + 2) * sources) ** 2;

/** Solves (KᵀK + damping) x = b for each right side, by Cholesky. `onProgress` may throw to cancel. */
export function solveDirectly(
  connecting: Connecting,
  damping: number,
  rightSides: readonly Float64Array[],
  onProgress: (share: number) => void,
): Float64Array[] {
  const { steps, sources } = connecting;
  const [size, extended] = [steps * sources, (steps + 1) * sources];
  const { gram, solutions, ...panels } = reserveBlocks({
    gram: [extended, size],
    solutions: [rightSides.length, size],
    panel: [sources, extended],
    earlierPanel: [sources, extended],
  });
  fillGram(gram, panels, connecting, (share) => onProgress(0.3 * share));
  const normal = partOf(gram, 0, 0, size, size);
  for (let unknown = 0; unknown < size; unknown++) normal.values[placeIn(normal, unknown, unknown)] += damping;
  if (!factorCholesky(normal, (done) => onProgress(1 - 0.7 * (1 - done / size) ** 3)))
    throw new InputError('The control problem is singular. Raise alpha.');
  for (const [index, rightSide] of rightSides.entries()) solutions.values.set(rightSide, index * size);
  solveFactored(normal, flipped(solutions));
  return rightSides.map((_, index) => solutions.values.slice(index * size, (index + 1) * size));
}

/**
 * The lower half of N = KᵀK, in blocks of one time each, at a tenth of the cost of the plain product.
 *
 * K is Hankel minus Toeplitz, so K[l][a−1] + K[l][a+1] = K[l−1][a] + K[l+1][a]. Summed over l, and as K[M][a] = 0,
 * N[a][b+1] = N[a+1][b] + N[a−1][b] − N[a][b−1] − K[−1][a]ᵀ K[0][b] + K[0][a]ᵀ K[−1][b].
 * Only the first two columns of blocks, and a row beyond the last, are multiplied out.
 */
function fillGram(
  gram: Block,
  { panel, earlierPanel }: Record<'panel' | 'earlierPanel', Block>,
  connecting: Connecting,
  onProgress: (share: number) => void,
): void {
  const { steps, sources } = connecting;
  const times = (block: Block, first: number, count: number) =>
    partOf(block, 0, first * sources, sources, count * sources);
  const blocksOf = (row: number, column: number, rows: number, columns: number) =>
    partOf(gram, row * sources, column * sources, rows * sources, columns * sources);
  for (let time = steps - 1; time >= 0; time--) {
    onProgress((0.7 * (steps - time)) / steps);
    fillPanel(panel, connecting, time);
    addProduct(blocksOf(0, 0, steps, 2), 1, flipped(times(panel, 0, steps)), times(panel, 0, 2));
    addProduct(blocksOf(steps, 0, 1, steps), 1, flipped(times(panel, steps, 1)), times(panel, 0, steps));
  }
  fillPanel(earlierPanel, connecting, -1);
  for (let column = 2; column < steps; column++) {
    onProgress(0.7 + (0.3 * column) / steps);
    const count = steps - column;
    const target = blocksOf(column, column, count, 1);
    addProduct(target, -1, flipped(times(earlierPanel, column, count)), times(panel, column - 1, 1));
    addProduct(target, 1, flipped(times(panel, column, count)), times(earlierPanel, column - 1, 1));
    addBlock(target, 1, blocksOf(column + 1, column - 1, count, 1));
    addBlock(target, 1, blocksOf(column - 1, column - 1, count, 1));
    addBlock(target, -1, blocksOf(column, column - 2, count, 1));
  }
}

/** The rows of K at one time. */
function fillPanel(panel: Block, connecting: Connecting, time: number): void {
  const { steps, sources } = connecting;
  for (let row = 0; row < sources; row++)
    for (let other = Math.max(0, -time); other <= steps; other++)
      for (let column = 0; column < sources; column++)
        panel.values[placeIn(panel, row, other * sources + column)] = connectingEntry(
          connecting,
          time,
          row,
          other,
          column,
        );
}
