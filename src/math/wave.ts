/**
 * How a wave meets the outer samples.
 * - `rigid`: a mirror through them.
 * - `rigid-beyond`: a mirror half a cell further out, as when the samples are the middles of cells.
 * - `absorbing`: ∂u/∂n = −uₜ / speed through them. It lets out what arrives head-on.
 * - `fixed`: they keep their values.
 */
export type Wall = 'rigid' | 'rigid-beyond' | 'absorbing' | 'fixed';

export interface WaveMedium {
  readonly size: readonly number[];
  readonly spacing: readonly number[];
  /** As [row][column]. It must be the same all along an absorbing wall. */
  readonly speedsSquared: ArrayLike<number>;
  /** Left and right, and bottom and top. */
  readonly sides: Exclude<Wall, 'absorbing'>;
  readonly ends: Wall;
}

/** A little above √2, the limit of stability on square cells. */
const stepMargin = 1.45;

/** Into how many stable steps an interval must be cut. */
export const stableSubsteps = (interval: number, spacing: readonly number[], fastest: number): number =>
  Math.ceil((stepMargin * interval * fastest) / Math.min(...spacing));

/** Solves uₜₜ = speed² Δu + force in a rectangle, by leapfrog steps on five points. Arrays are [row][column]. */
export class Wave {
  now: Float64Array;
  /** One step earlier. */
  before: Float64Array;
  /** It keeps its values from step to step. */
  readonly force: Float64Array;
  private readonly speedsSquared: Float64Array;

  constructor(
    readonly medium: WaveMedium,
    readonly timeStep: number,
  ) {
    this.speedsSquared = Float64Array.from(medium.speedsSquared);
    this.now = new Float64Array(this.speedsSquared.length);
    this.before = this.now.slice();
    this.force = this.now.slice();
  }

  /** Holds the wave still in a shape. The step that lets it go takes a `share` of ½. */
  hold(shape: ArrayLike<number>): void {
    this.now.set(shape);
    this.before.set(shape);
  }

  /** `share` scales the acceleration. */
  step(share = 1): void {
    const { size, ends } = this.medium;
    const skipped = ends === 'fixed' ? 1 : 0;
    for (let row = skipped; row < size[1] - skipped; row++) this.stepRow(row, share * this.timeStep ** 2);
    [this.now, this.before] = [this.before, this.now];
  }

  /** Writes the row's next values over its earlier ones. */
  private stepRow(row: number, gain: number): void {
    const { now, before, force, speedsSquared } = this;
    const { size, spacing, sides, ends } = this.medium;
    const [columns, rows] = size;
    const [first, last] = [row * columns, (row + 1) * columns - 1];
    const mirrored = ends === 'rigid-beyond' ? 0 : columns;
    const below = row > 0 ? -columns : mirrored;
    const above = row < rows - 1 ? columns : -mirrored;
    const absorbs = ends === 'absorbing' && (row === 0 || row === rows - 1);
    const damping = absorbs ? (Math.sqrt(speedsSquared[first]) * this.timeStep) / spacing[1] : 0;
    const scale = 1 / (1 + damping);
    const alongX = 1 / spacing[0] ** 2;
    const alongY = 1 / spacing[1] ** 2;
    const inward = sides === 'rigid-beyond' ? 0 : 1;
    const skipped = sides === 'fixed' ? 1 : 0;
    let left = now[skipped ? first : first + inward];
    for (let at = first + skipped; at <= last - skipped; at++) {
      const own = now[at];
      const right = now[at < last ? at + 1 : last - inward];
      const laplacian = alongX * (left + right - 2 * own) + alongY * (now[at + below] + now[at + above] - 2 * own);
      before[at] = scale * (2 * own - (1 - damping) * before[at] + gain * (speedsSquared[at] * laplacian + force[at]));
      left = own;
    }
  }
}
