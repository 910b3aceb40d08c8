// Each view adds a series Σ S_k U_k(t) to the image, for t = u / radius: (2.8) of Xu and Tischenko.
import { clamp } from '../../math/scalar';
import { createSineTransform } from '../../math/sine-transform';
import { nodesOf, type Rays, sampleAtNodes } from './rays';

export interface Expansion {
  readonly rays: Rays;
  /** The terms that are kept, from k = 0 on. */
  readonly terms: number;
  readonly oversampling: number;
}

/** Gives a function from a view's number to its S_k, for a sinogram as [view][column]. */
export function createCoefficients(
  { rays, terms }: Expansion,
  sinogram: Float32Array,
  width: number,
): (view: number) => Float64Array {
  const transform = createSineTransform(rays.n, nodesOf(rays.nodeType, rays.n), { start: 1, count: terms });
  return (view) => {
    const scale = rays.weights[view] / (rays.n * rays.radius);
    return transform(sampleAtNodes(rays, sinogram, width, view)).map((sum, k) => sum * (k + 1) * scale);
  };
}

const stepsPerNode = 16;
const fewestSteps = 4096;

/** The equal steps from t = −1 to 1 at which the fast variant tabulates a series. The table has two more beyond each end. */
export const tableSteps = ({ n }: Rays): number => Math.max(fewestSteps, stepsPerNode * n);
export const tableLength = (rays: Rays): number => tableSteps(rays) + 5;

/**
 * Gives a function that tabulates a series for the backprojector. The series is A(ξ) / sin ξ for t = cos ξ, with
 * A(ξ) = Σ S_k sin((k + 1) ξ). A is computed at the nodes of the other type, and taken as linear between them.
 */
export function createTabulator({
  rays,
  terms,
  oversampling,
}: Expansion): (coefficients: Float64Array, table: Float32Array) => void {
  const n = rays.n * oversampling;
  const nodes = nodesOf(3 - rays.nodeType, n);
  const transform = createSineTransform(n, { start: 1, count: terms }, nodes);
  const knotAt = (knot: number) => (clamp(knot - 1 + nodes.start, 0, n) * Math.PI) / n;
  const length = tableLength(rays);
  const [knots, lowWeights, highWeights] = [new Int32Array(length), new Float64Array(length), new Float64Array(length)];
  for (let i = 0; i < length; i++) {
    const angle = Math.acos(clamp((2 * (i - 2)) / tableSteps(rays) - 1, -1 + 1e-12, 1 - 1e-12));
    knots[i] = Math.floor((angle * n) / Math.PI + 1 - nodes.start);
    const share = (angle - knotAt(knots[i])) / (knotAt(knots[i] + 1) - knotAt(knots[i]));
    lowWeights[i] = (1 - share) / Math.sin(angle);
    highWeights[i] = share / Math.sin(angle);
  }
  const atKnots = new Float64Array(nodes.count + 2);
  return (coefficients, table) => {
    atKnots.set(transform(coefficients), 1);
    for (let i = 0; i < length; i++)
      table[i] = lowWeights[i] * atKnots[knots[i]] + highWeights[i] * atKnots[knots[i] + 1];
  };
}
