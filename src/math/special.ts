/** ln Γ(x) for x > 0, from Stirling's series after raising x above 15. Good to about 10⁻¹⁴ of its size. */
export function logGamma(x: number): number {
  let raised = x;
  let factors = 1;
  while (raised < 15) factors *= raised++;
  const square = 1 / (raised * raised);
  const series = (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square * (1 / 1680 - square / 1188)))) / raised;
  return (raised - 0.5) * Math.log(raised) - raised + Math.log(2 * Math.PI) / 2 + series - Math.log(factors);
}

/** The error function, to about 10⁻¹⁵ (Abramowitz and Stegun, 7.1.6). */
export function erf(x: number): number {
  if (Math.abs(x) > 6) return Math.sign(x);
  let sum = x;
  for (let term = x, n = 1; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** The Jacobi polynomial with α = 0. With r^β P(2r² − 1) it gives Zernike's radial polynomials. */
export function jacobi(degree: number, beta: number, x: number): number {
  let [before, value] = [1, ((beta + 2) * x - beta) / 2];
  for (let n = 2; n <= degree; n++) {
    const sum = 2 * n + beta;
    const rise = (sum - 1) * (sum * (sum - 2) * x - beta * beta) * value - 2 * (n - 1) * (n + beta - 1) * sum * before;
    [before, value] = [value, rise / (2 * n * (n + beta) * (sum - 2))];
  }
  return degree === 0 ? 1 : value;
}
