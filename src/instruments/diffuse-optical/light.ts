import { gaussLegendre, onPieces, type Quadrature } from '../../math/quadrature';
import { clamp } from '../../math/scalar';
import type { SlabSetup } from './setup';

export const sixPoints = gaussLegendre(6);

/** In widths, to either side of a source. */
const sourceReach = 6;

/** A rule that integrates a source times any function that is smooth between some `breaks`. */
export function sourceRule(
  { length, sourceWidth, sourcePower }: SlabSetup,
  depth: number,
  breaks: readonly number[] = [],
): Quadrature {
  const own = Array.from({ length: 2 * sourceReach + 1 }, (_, step) =>
    clamp(depth + (step - sourceReach) * sourceWidth, 0, length),
  );
  const within = breaks.filter((place) => place > own[0] && place < own[own.length - 1]);
  const { nodes, weights } = onPieces(sixPoints, Float64Array.of(...own, ...within).sort());
  const density = (place: number) =>
    (sourcePower * Math.exp(-(((place - depth) / sourceWidth) ** 2) / 2)) / (sourceWidth * Math.sqrt(2 * Math.PI));
  return { nodes, weights: weights.map((weight, point) => weight * density(nodes[point])) };
}

/** In 1/mm. It keeps the closed form finite without absorption. */
const leastDecay = 1e-6;

/** What the front and the back of the nominal, uniform slab read, in closed form. */
export function uniformReadings(setup: SlabSetup, depth: number): number[] {
  const { length, diffusion, absorption } = setup;
  const decay = Math.max(leastDecay, Math.sqrt(absorption / diffusion));
  const leak = 2 * diffusion * decay;
  const echo = (1 - leak) / (1 + leak);
  const escaping = (distance: number) =>
    (Math.exp(-decay * distance) - echo * Math.exp(-decay * (2 * length - distance))) /
    ((1 + leak) * (1 - echo ** 2 * Math.exp(-2 * decay * length)));
  const { nodes, weights } = sourceRule(setup, depth);
  return [0, length].map((face) =>
    nodes.reduce((sum, place, point) => sum + weights[point] * escaping(Math.abs(place - face)), 0),
  );
}
