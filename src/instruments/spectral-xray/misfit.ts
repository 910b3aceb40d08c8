// The data term L = ½ Σ e², where e is the difference of modelled and measured counts in units of their noise (5, 8).
import { attenuatedSums } from '../../compute/beer-lambert';
import { type Matrix, matrixOf, rowOf, zeroMatrix } from '../../math/dense/matrix';
import { dot } from '../../math/vectors';
import type { MeasuredView } from './counts';
import { addProducts, type PixelBlocks, zeroBlocks } from './pixel-blocks';

export interface Linearisation {
  /** L */
  readonly value: number;
  /** Jᵀe, as [material][pixel]. */
  readonly gradient: Matrix;
  /** JᵀJ */
  readonly blocks: PixelBlocks;
}

export interface Misfit {
  /** e as [bin][pixel], for masses as [material][pixel]. It lasts until the next call. */
  residuals(masses: Matrix): Matrix;
  value(masses: Matrix): number;
  linearise(masses: Matrix): Linearisation;
}

export function misfitOf({ counts, model }: MeasuredView): Misfit {
  const { openCounts, attenuation, readoutSigma } = model;
  const { rows: bins, columns: pixels } = counts;
  const materials = attenuation.rows;
  const weights = counts.values.map((count) => 1 / Math.sqrt(Math.max(count, 1) + readoutSigma ** 2));
  // The counts of all bins, and then their slopes along each material in turn.
  const withSlopes = matrixOf(bins * (1 + materials), openCounts.columns, (row, cell) => {
    const open = rowOf(openCounts, row % bins)[cell];
    return row < bins ? open : -open * rowOf(attenuation, Math.floor(row / bins) - 1)[cell];
  });
  const sums = zeroMatrix(withSlopes.rows, pixels);
  const part = (index: number) => sums.values.subarray(index * weights.length, (index + 1) * weights.length);
  const errors = part(0);

  function evaluate(masses: Matrix, table: Matrix): number {
    attenuatedSums(masses, attenuation, table, sums);
    for (let i = 0; i < errors.length; i++) errors[i] = weights[i] * (errors[i] - counts.values[i]);
    return dot(errors, errors) / 2;
  }

  function linearise(masses: Matrix): Linearisation {
    const value = evaluate(masses, withSlopes);
    const gradient = zeroMatrix(materials, pixels);
    const blocks = zeroBlocks(materials, pixels);
    for (let material = 0; material < materials; material++) {
      const slopes = part(1 + material);
      for (let i = 0; i < slopes.length; i++) slopes[i] *= weights[i];
      sumOverBins(slopes, errors, rowOf(gradient, material));
      for (let other = 0; other <= material; other++) {
        sumOverBins(slopes, part(1 + other), blocks[material][other]);
        blocks[other][material].set(blocks[material][other]);
      }
    }
    return { value, gradient, blocks };
  }

  return {
    residuals(masses) {
      evaluate(masses, openCounts);
      return { ...counts, values: errors };
    },
    value: (masses) => evaluate(masses, openCounts),
    linearise,
  };
}

function sumOverBins(left: Float64Array, right: Float64Array, sums: Float64Array): void {
  for (let first = 0; first < left.length; first += sums.length)
    addProducts(sums, left.subarray(first), right.subarray(first));
}
