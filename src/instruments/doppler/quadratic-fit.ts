import { zeroMatrix } from '../../math/dense/matrix';
import { choleskySolver, type Solve } from '../../math/dense/solve';
import { InputError } from '../../model/errors';
import { type Disc, numberAt } from './disc';

export type Derivatives = Readonly<Record<'x' | 'y' | 'xx' | 'xy' | 'yy', Float64Array>>;

interface Neighbour {
  readonly right: number;
  readonly up: number;
  /** 1, X, Y, X²/2, XY and Y²/2, with X and Y in units of the fit's radius. */
  readonly terms: Float64Array;
  readonly weight: number;
}

const termCount = 6;

/**
 * Differentiates values on the disc by fitting a quadratic round each pixel, with the weight (1 − r²/radius²)².
 * A larger radius lowers the noise and blurs.
 */
export function quadraticFit(disc: Disc, radius: number, checkpoint: () => void) {
  const neighbours = neighboursWithin(radius / disc.pixel);
  const wholeSolver = solverFor(neighbours);
  const numberOf = (pixel: number, { right, up }: Neighbour) =>
    numberAt(disc, (disc.cells[pixel] % disc.columns) + right, Math.floor(disc.cells[pixel] / disc.columns) + up);
  const solvers = Array.from(disc.x, (x, pixel) => {
    checkpoint();
    if (Math.hypot(x, disc.y[pixel]) + radius < 1) return wholeSolver;
    return solverFor(neighbours.filter((neighbour) => numberOf(pixel, neighbour) >= 0));
  });
  return (values: Float64Array): Derivatives => {
    const fits = solvers.map((solve, pixel) => {
      checkpoint();
      const sums = new Float64Array(termCount);
      for (const neighbour of neighbours) {
        const number = numberOf(pixel, neighbour);
        if (number < 0) continue;
        const weighted = neighbour.weight * values[number];
        for (let term = 0; term < termCount; term++) sums[term] += weighted * neighbour.terms[term];
      }
      return solve(sums);
    });
    const derivative = (term: number, order: number) => Float64Array.from(fits, (fit) => fit[term] / radius ** order);
    return {
      x: derivative(1, 1),
      y: derivative(2, 1),
      xx: derivative(3, 2),
      xy: derivative(4, 2),
      yy: derivative(5, 2),
    };
  };
}

function neighboursWithin(pixels: number): Neighbour[] {
  const reach = Math.floor(pixels);
  const neighbours: Neighbour[] = [];
  for (let up = -reach; up <= reach; up++) {
    for (let right = -reach; right <= reach; right++) {
      const [x, y] = [right / pixels, up / pixels];
      const rest = 1 - x * x - y * y;
      const terms = Float64Array.of(1, x, y, (x * x) / 2, x * y, (y * y) / 2);
      if (rest > 0) neighbours.push({ right, up, terms, weight: rest ** 2 });
    }
  }
  return neighbours;
}

function solverFor(neighbours: readonly Neighbour[]): Solve {
  const normal = zeroMatrix(termCount, termCount);
  for (const { terms, weight } of neighbours)
    for (let row = 0; row < termCount; row++)
      for (let column = 0; column <= row; column++)
        normal.values[row * termCount + column] += weight * terms[row] * terms[column];
  const solve = choleskySolver(normal);
  if (!solve) throw new InputError('The fit has too few pixels at the rim. Raise fitRadius.');
  return solve;
}
