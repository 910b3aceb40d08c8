import { clamp } from './scalar';
import { addScaled, dot } from './vectors';

/** Gives the cost at a point, and fills in its gradient. Infinity or NaN marks a point as out of bounds. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

export interface LbfgsOptions {
  readonly iterations: number;
  /** How many past steps shape the next. 10 if absent. */
  readonly memory?: number;
  /** It stops once the gradient's norm is this share of the first. 10⁻⁸ if absent. */
  readonly tolerance?: number;
  /** The largest change of any unknown in the first trial. 1 if absent. */
  readonly firstStep?: number;
  /** The least and the most that every unknown may be. */
  readonly bounds?: readonly [least: number, most: number];
  /** Called after every iteration. It may throw to cancel, or return true to stop. */
  onIteration?(point: Float64Array, cost: number, iteration: number): unknown;
}

export interface Minimum {
  readonly point: Float64Array;
  /** At the start, and after each iteration. */
  readonly costs: readonly number[];
}

interface Trial {
  readonly point: Float64Array;
  readonly gradient: Float64Array;
  readonly cost: number;
}

/** A step, and the change of the gradient over it. */
interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly curvature: number;
}

/**
 * Minimises a smooth function by limited-memory BFGS (Nocedal and Wright, Numerical Optimization, algorithm 7.5).
 * With bounds, trials are projected into them, and unknowns that press against one sit the step out.
 */
export function lbfgs(objective: Objective, start: ArrayLike<number>, options: LbfgsOptions): Minimum {
  const { iterations, memory = 10, tolerance = 1e-8, firstStep = 1 } = options;
  const [least, most] = options.bounds ?? [-Infinity, Infinity];
  const evaluate = (unbounded: Float64Array): Trial => {
    const point = unbounded.map((value) => clamp(value, least, most));
    const gradient = new Float64Array(point.length);
    return { point, gradient, cost: objective(point, gradient) };
  };
  const freePart = ({ point, gradient }: Trial, vector: Float64Array) =>
    vector.map((value, i) => (point[i] === (gradient[i] > 0 ? least : most) ? 0 : value));

  let current = evaluate(Float64Array.from(start));
  const costs = [current.cost];
  const smallEnough = tolerance ** 2 * dot(current.gradient, current.gradient);
  let pairs: Pair[] = [];
  while (costs.length <= iterations) {
    const gradient = freePart(current, current.gradient);
    if (dot(gradient, gradient) <= smallEnough) break;
    const next = searchLine(evaluate, current, freePart(current, descent(gradient, pairs, firstStep)));
    if (!next && pairs.length === 0) break;
    pairs = next ? [...pairs, ...pairBetween(current, next)].slice(-memory) : [];
    if (!next) continue;
    current = next;
    costs.push(current.cost);
    if (options.onIteration?.(current.point, current.cost, costs.length - 1) === true) break;
  }
  return { point: current.point, costs };
}

/** Nothing where the cost does not curve upward, since such a pair would spoil the estimate. */
function pairBetween(from: Trial, to: Trial): Pair[] {
  const step = to.point.map((value, i) => value - from.point[i]);
  const change = to.gradient.map((value, i) => value - from.gradient[i]);
  const curvature = dot(step, change);
  return curvature > 0 ? [{ step, change, curvature }] : [];
}

/** The two-loop recursion: minus the estimated inverse Hessian times the gradient. */
function descent(gradient: Float64Array, pairs: readonly Pair[], firstStep: number): Float64Array {
  const direction = gradient.map((value) => -value);
  const shares: number[] = [];
  for (let k = pairs.length - 1; k >= 0; k--) {
    shares[k] = dot(pairs[k].step, direction) / pairs[k].curvature;
    addScaled(direction, -shares[k], pairs[k].change);
  }
  const latest = pairs.at(-1);
  const scale = latest
    ? latest.curvature / dot(latest.change, latest.change)
    : firstStep / gradient.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  for (let i = 0; i < direction.length; i++) direction[i] *= scale;
  for (const [k, { step, change, curvature }] of pairs.entries())
    addScaled(direction, shares[k] - dot(change, direction) / curvature, step);
  return direction;
}

const sufficientDecrease = 1e-4;
const sufficientFlattening = 0.9;
const mostTrials = 30;

/** Doubles and halves the step until the strong Wolfe conditions hold. Failing that, the best trial that lowered the cost. */
function searchLine(evaluate: (point: Float64Array) => Trial, from: Trial, direction: Float64Array) {
  let [tooShort, length, tooLong] = [0, 1, Infinity];
  let best: Trial | undefined;
  for (let attempt = 0; attempt < mostTrials; attempt++) {
    const trial = evaluate(from.point.map((value, i) => value + length * direction[i]));
    const step = trial.point.map((value, i) => value - from.point[i]);
    const slope = dot(from.gradient, step);
    const isLower = slope < 0 && trial.cost <= from.cost + sufficientDecrease * slope;
    const newSlope = dot(trial.gradient, step);
    if (isLower && (Math.abs(newSlope) <= -sufficientFlattening * slope || trial.cost === best?.cost)) return trial;
    if (isLower && trial.cost < (best ?? from).cost) best = trial;
    if (isLower && newSlope < 0) tooShort = length;
    else tooLong = length;
    length = tooLong === Infinity ? 2 * length : (tooShort + tooLong) / 2;
  }
  return best;
}
