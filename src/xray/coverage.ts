import { radians } from './geometry';

/** How a scan's views lie on the circle. */
export interface Coverage {
  /** The views go all the way round, perhaps with a few frames lost. */
  readonly closed: boolean;
  /** The views by rising angle, from the arc's start. */
  readonly order: readonly number[];
  /** Each view's share of the arc: half of its two gaps. A view and its repeat split one share. */
  readonly shares: readonly number[];
  /** Each view's angle from the start of the arc, which lies half a gap before the first view. */
  readonly along: readonly number[];
  /** The sum of the shares. */
  readonly length: number;
}

const longestLostGap = radians(10);
/** Among sparse or uneven views, the widest gap is an opening only if it is this much wider than the next. */
const openingRatio = 2.5;

export const wrapAngle = (angle: number, period = 2 * Math.PI): number => angle - period * Math.floor(angle / period);

const lowestView = (angles: readonly number[]): number =>
  angles.reduce((lowest, angle, view) => (angle < angles[lowest] ? view : lowest), 0);

/** Angles may come in any order, direction and range. Parallel rays repeat after half a turn: pass π as the period. */
export function coverageOf(angles: readonly number[], period = 2 * Math.PI): Coverage {
  const count = angles.length;
  const wrapped = angles.map((angle) => wrapAngle(angle, period));
  const sorted = [...wrapped.keys()].sort((a, b) => wrapped[a] - wrapped[b]);
  const gaps = sorted.map(
    (view, i) => (i + 1 < count ? wrapped[sorted[i + 1]] : wrapped[sorted[0]] + period) - wrapped[view],
  );
  const [widest, secondWidest = 0] = [...gaps].sort((a, b) => b - a);
  const closed = widest <= Math.max(longestLostGap, openingRatio * secondWidest);

  const start = closed ? sorted.indexOf(lowestView(angles)) : gaps.indexOf(widest) + 1;
  const order = sorted.map((_, i) => sorted[(start + i) % count]);
  const after = gaps.map((_, i) => gaps[(start + i) % count]);
  if (!closed && count > 1) after[count - 1] = after[count - 2];
  const shares = new Array<number>(count);
  const along = new Array<number>(count);
  let before = closed ? after[count - 1] : after[0];
  let position = -before / 2;
  for (const [i, view] of order.entries()) {
    position += before;
    along[view] = position;
    shares[view] = (before + after[i]) / 2;
    before = after[i];
  }
  return { closed, order, shares, along, length: position + before / 2 };
}
