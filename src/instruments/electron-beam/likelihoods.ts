// How well the signals fit given lengths of metal and liquid on each ray. The numbers are those of Yoon et al. (2018).
import { attenuatedSums } from '../../compute/beer-lambert';
import { type Matrix, matrixFromRows, rowOf, rowsOf, zeroMatrix } from '../../math/dense/matrix';
import { dot } from '../../math/vectors';
import { type BeamTables, momentsOf, timesEach } from './moments';

export interface Measured {
  /** For each ray, in keV. */
  readonly signals: Float64Array;
  readonly gains: Float64Array;
  readonly tables: BeamTables;
  readonly readoutSigma: number;
}

/**
 * Gives the cost of some lengths in mm, as [material][ray]. It writes the cost's slope along each length, and a bound
 * on its curvature, in the same shape.
 */
export type Likelihood = (lengths: Matrix, slopes: Matrix, curvatures: Matrix) => number;

/** A function that gives, for each table and each ray with a gain of 1, the table's sum over the photons that arrive. */
function summing({ tables, gains }: Measured, weights: Float64Array[]): (lengths: Matrix) => Float64Array[] {
  const table = matrixFromRows(weights.map((row) => timesEach(row, tables.spectrum)));
  const sums = zeroMatrix(table.rows, gains.length);
  return (lengths) => rowsOf(attenuatedSums(lengths, tables.attenuation, table, sums));
}

/** Keeps a ray that the lengths make opaque from dividing by zero. */
const least = 1e-9;

/** A Gaussian whose variance depends on the object, with its peak moved toward that of the true, skewed distribution (39). */
export function gaussianLikelihood(measured: Measured, modeShift: number): Likelihood {
  const { signals, gains, tables, readoutSigma } = measured;
  const [first, second, third] = momentsOf(tables);
  const [metal, liquid] = rowsOf(tables.attenuation);
  const factors = [metal, liquid, timesEach(metal, metal), timesEach(metal, liquid), timesEach(liquid, liquid)];
  const sumsAt = summing(measured, [
    first,
    second,
    third,
    ...[first, second].flatMap((moment) => factors.map((factor) => timesEach(factor, moment))),
  ]);
  return (lengths, slopes, curvatures) => {
    const [means, squares, cubes, ...rest] = sumsAt(lengths);
    // Entries 0 and 1 are minus the slopes along each length, and 2 to 4 the second derivatives.
    const [ofMean, ofVariance] = [rest.slice(0, factors.length), rest.slice(factors.length)];
    let cost = 0;
    for (let ray = 0; ray < signals.length; ray++) {
      const gain = gains[ray];
      const variance = gain * squares[ray] + readoutSigma ** 2 + least;
      const pull = (signals[ray] - gain * means[ray] + (modeShift * cubes[ray]) / (2 * squares[ray])) / variance;
      cost += (Math.log(variance) + pull * pull * variance) / 2;
      const byMetal = gain * (ofMean[0][ray] + pull * ofVariance[0][ray]);
      const byLiquid = gain * (ofMean[1][ray] + pull * ofVariance[1][ray]);
      const mixed = (byMetal * byLiquid) / variance - gain * pull * (ofMean[3][ray] + (pull * ofVariance[3][ray]) / 2);
      for (let material = 0; material < 2; material++) {
        const by = material === 0 ? byMetal : byLiquid;
        const twice = 2 + 2 * material;
        const own = (by * by) / variance - gain * pull * (ofMean[twice][ray] + (pull * ofVariance[twice][ray]) / 2);
        slopes.values[material * signals.length + ray] =
          gain * (pull * ofMean[material][ray] - ((1 / variance - pull * pull) * ofVariance[material][ray]) / 2);
        curvatures.values[material * signals.length + ray] = Math.abs(own) + Math.abs(mixed);
      }
    }
    return cost;
  };
}

/** The baseline: signals count as photons of the open beam's mean energy. It leaves the metal's rows as they are. */
export function poissonLikelihood(measured: Measured): Likelihood {
  const { signals, gains, tables } = measured;
  const [first] = momentsOf(tables);
  const perPhoton = dot(first, tables.spectrum) / tables.spectrum.reduce((sum, photons) => sum + photons, 0);
  const sumsAt = summing(measured, [first, timesEach(first, rowOf(tables.attenuation, 1))]);
  return (lengths, slopes, curvatures) => {
    const [means, falls] = sumsAt(lengths);
    let cost = 0;
    for (let ray = 0; ray < signals.length; ray++) {
      const counted = signals[ray] / perPhoton;
      const expected = (gains[ray] * means[ray]) / perPhoton + least;
      const fall = (gains[ray] * falls[ray]) / perPhoton;
      cost += expected - counted + (counted > 0 ? counted * Math.log(counted / expected) : 0);
      slopes.values[signals.length + ray] = (counted / expected - 1) * fall;
      curvatures.values[signals.length + ray] = (fall * fall) / expected;
    }
    return cost;
  };
}

/** Fisher's information on each length, as [material][ray] in 1/mm². It does not depend on the signals. */
export function informationOn(measured: Measured, lengths: Matrix): Float64Array[] {
  const { gains, tables, readoutSigma } = measured;
  const [first, second] = momentsOf(tables);
  const [squares, ...falls] = summing(measured, [
    second,
    ...rowsOf(tables.attenuation).map((row) => timesEach(row, first)),
  ])(lengths);
  return falls.map((row) =>
    row.map((fall, ray) => (gains[ray] * fall) ** 2 / (gains[ray] * squares[ray] + readoutSigma ** 2 + least)),
  );
}
