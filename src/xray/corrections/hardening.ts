/**
 * Undoes beam hardening in place: each line integral p becomes a₁p + a₂p² + ….
 * One polynomial suits one material. A positive a₂ raises the middle of a cupped slice.
 */
export function linearise(lineIntegrals: Float32Array, coefficients: readonly number[]): void {
  for (let i = 0; i < lineIntegrals.length; i++) {
    const measured = lineIntegrals[i];
    let sum = 0;
    for (let power = coefficients.length; power > 0; power--) sum = measured * (coefficients[power - 1] + sum);
    lineIntegrals[i] = sum;
  }
}
