/** The modified Bessel function I₀, from its power series. */
export function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-16 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** Below this the power series keeps ten digits, and above it Hankel's expansion does. */
const seriesLimit = 13;

/** The Bessel function J₁ for x ≥ 0 (Abramowitz and Stegun, 9.1.10 and 9.2.5). */
export function besselJ1(x: number): number {
  if (x < seriesLimit) {
    let sum = 0;
    for (let k = 1, term = x / 2; k < 40; k++) {
      sum += term;
      term *= (-x * x) / (4 * k * (k + 1));
    }
    return sum;
  }
  let even = 1;
  let odd = 0;
  for (let k = 1, term = 1; k < 20; k++) {
    term *= (4 - (2 * k - 1) ** 2) / (8 * k * x);
    const signed = k % 4 < 2 ? term : -term;
    if (k % 2 === 0) even += signed;
    else odd += signed;
  }
  const phase = x - 0.75 * Math.PI;
  return Math.sqrt(2 / (Math.PI * x)) * (even * Math.cos(phase) - odd * Math.sin(phase));
}
