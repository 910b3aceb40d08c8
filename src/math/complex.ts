// For formulas that are evaluated a few thousand times. Inner loops keep their parts in typed arrays.

export type Complex = readonly [real: number, imaginary: number];

export const scaled = ([real, imaginary]: Complex, factor: number): Complex => [factor * real, factor * imaginary];

export const minus = (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]];

export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

export const over = (a: Complex, b: Complex): Complex => scaled(times(a, [b[0], -b[1]]), 1 / (b[0] ** 2 + b[1] ** 2));

/** exp(iz) */
export const phasor = ([real, imaginary]: Complex): Complex =>
  scaled([Math.cos(real), Math.sin(real)], Math.exp(-imaginary));

export const sine = ([x, y]: Complex): Complex => [Math.sin(x) * Math.cosh(y), Math.cos(x) * Math.sinh(y)];

export const cosine = ([x, y]: Complex): Complex => [Math.cos(x) * Math.cosh(y), -Math.sin(x) * Math.sinh(y)];
