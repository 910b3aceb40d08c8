import { type Matrix, rowOf, zeroMatrix } from '../math/dense/matrix';
import { lazyKernelModule } from './kernel-module';

const kernelModule = lazyKernelModule<{ attenuatedSums(...addressesAndCounts: number[]): void }>('beer-lambert');

/** So many rays at a time stay in the processor's cache. It is a multiple of the kernel's eight. */
const batch = 512;

/**
 * Beer-Lambert's law over a spectrum, in double precision: for each ray, Σ weights · exp(−Σ attenuation · amounts).
 *
 * `amounts` is [material][ray], `attenuation` [material][energy] and `weights` [sum][energy]. It gives [sum][ray],
 * written over `result` if that is given. The exponent is capped at 50, so negative amounts cannot overflow.
 */
export function attenuatedSums(
  amounts: Matrix,
  attenuation: Matrix,
  weights: Matrix,
  result = zeroMatrix(weights.rows, amounts.columns),
): Matrix {
  const { rows: materials, columns: energies } = attenuation;
  const { kernels, reserveDoubles } = kernelModule();
  const held = reserveDoubles({
    amounts: materials * batch,
    attenuation: attenuation.values.length,
    weights: weights.values.length,
    sums: weights.rows * batch,
    passing: 8 * energies,
  });
  held.attenuation.set(attenuation.values);
  held.weights.set(weights.values);
  const addresses = Object.values(held).map(({ byteOffset }) => byteOffset);
  for (let first = 0; first < amounts.columns; first += batch) {
    const rays = Math.min(batch, amounts.columns - first);
    const stride = 8 * Math.ceil(rays / 8);
    for (let material = 0; material < materials; material++)
      held.amounts.set(rowOf(amounts, material).subarray(first, first + rays), material * stride);
    kernels.attenuatedSums(...addresses, stride, materials, energies, weights.rows);
    for (let sum = 0; sum < weights.rows; sum++)
      rowOf(result, sum).set(held.sums.subarray(sum * stride, sum * stride + rays), first);
  }
  return result;
}
