// The arithmetic between projections. Each step works on a range of shared arrays, so that threads can divide it.
import type { Work } from '../../compute/resources';
import { defineTask, type Task } from '../../compute/task';
import type { Triple } from '../../model/grid';
import { type Range, splitRange } from '../../model/range';

type Step<Input> = Task<Input & Range, number>;

export const defineStep = <Input>(name: string, run: (input: Input & Range) => number): Step<Input> =>
  defineTask(`iterative.${name}`, run);

/** Fixed, so that sums round alike on any number of threads. */
const pieceLength = 2 ** 20;

/** Runs a step over a range, and gives what each piece of it returned. */
export function runStep<Input>(
  step: Step<Input>,
  input: Input,
  range: Range,
  { pool, signal }: Work,
): Promise<number[]> {
  return pool.map(
    step,
    splitRange(range, pieceLength).map((piece) => ({ ...input, ...piece })),
    { signal },
  );
}

export const total = (parts: readonly number[]): number => parts.reduce((sum, part) => sum + part, 0);

export const fill = defineStep<{ target: Float32Array; value: number }>('fill', ({ target, value, first, end }) => {
  target.fill(value, first, end);
  return 0;
});

export const largest = defineStep<{ values: Float32Array }>('largest', ({ values, first, end }) => {
  let most = 0;
  for (let i = first; i < end; i++) most = Math.max(most, values[i]);
  return most;
});

interface Combination {
  target: Float32Array;
  keep: number;
  other: Float32Array;
  factor: number;
  least?: number;
}

/** target ← max(least, keep × target + factor × other). It gives the sum of the new squares. */
export const combine = defineStep<Combination>(
  'combine',
  ({ target, keep, other, factor, least = Number.NEGATIVE_INFINITY, first, end }) => {
    let squares = 0;
    for (let i = first; i < end; i++) {
      const value = Math.max(least, keep * target[i] + factor * other[i]);
      target[i] = value;
      squares += value * value;
    }
    return squares;
  },
);

/** Replaces sums by their inverses, and those up to `floor` by 0. */
export const invert = defineStep<{ sums: Float32Array; floor: number }>('invert', ({ sums, floor, first, end }) => {
  for (let i = first; i < end; i++) sums[i] = sums[i] > floor ? 1 / sums[i] : 0;
  return 0;
});

/** rays ← (measured − rays) × weights. It gives the sum of the unweighted squares. */
export const weighResidual = defineStep<{ rays: Float32Array; measured: Float32Array; weights: Float32Array }>(
  'weighResidual',
  ({ rays, measured, weights, first, end }) => {
    let squares = 0;
    for (let i = first; i < end; i++) {
      const residual = measured[i] - rays[i];
      rays[i] = residual * weights[i];
      squares += residual * residual;
    }
    return squares;
  },
);

/** volume ← max(least, volume + weights × update). */
export const addWeighted = defineStep<{
  volume: Float32Array;
  update: Float32Array;
  weights: Float32Array;
  least: number;
}>('addWeighted', ({ volume, update, weights, least, first, end }) => {
  for (let i = first; i < end; i++) volume[i] = Math.max(least, volume[i] + weights[i] * update[i]);
  return 0;
});

interface DataDual {
  dual: Float32Array;
  /** A x̄ on entry, and a copy of the new dual afterwards. */
  rays: Float32Array;
  measured: Float32Array;
  sigma: number;
  /** 1 / |A|. */
  scale: number;
}

/** y ← (y + σ (A x̄ − p) / |A|) / (1 + σ). It gives the sum of the squares of A x̄ − p. */
export const raiseDataDual = defineStep<DataDual>(
  'raiseDataDual',
  ({ dual, rays, measured, sigma, scale, first, end }) => {
    let squares = 0;
    for (let i = first; i < end; i++) {
      const residual = rays[i] - measured[i];
      dual[i] = (dual[i] + sigma * scale * residual) / (1 + sigma);
      rays[i] = dual[i];
      squares += residual * residual;
    }
    return squares;
  },
);

interface Differences {
  size: Triple;
  /** The dual of the forward differences along x, y and, in a volume, z. */
  edges: readonly Float32Array[];
}

/** z ← z + σ ∇x̄, shortened to the length `bound` in each voxel. There is no difference across the grid's far faces. */
export const raiseEdgeDual = defineStep<Differences & { ahead: Float32Array; sigma: number; bound: number }>(
  'raiseEdgeDual',
  ({ size, edges, ahead, sigma, bound, first, end }) => {
    const [width, , depth] = size;
    const [alongX, alongY, alongZ] = edges;
    const row = width * depth;
    for (let i = first, inRow = first % row, z = first % depth; i < end; i++) {
      const x = alongX[i] + (inRow + depth < row ? sigma * (ahead[i + depth] - ahead[i]) : 0);
      const y = alongY[i] + (i + row < ahead.length ? sigma * (ahead[i + row] - ahead[i]) : 0);
      const up = z + 1 < depth ? alongZ[i] + sigma * (ahead[i + 1] - ahead[i]) : 0;
      const length = Math.sqrt(x * x + y * y + up * up);
      const shortening = length > bound ? bound / length : 1;
      alongX[i] = x * shortening;
      alongY[i] = y * shortening;
      if (depth > 1) alongZ[i] = up * shortening;
      if (++inRow === row) inRow = 0;
      if (++z === depth) z = 0;
    }
    return 0;
  },
);

interface Descent extends Differences {
  volume: Float32Array;
  ahead: Float32Array;
  /** Aᵀy. */
  update: Float32Array;
  tau: number;
  scale: number;
  least: number;
}

/** x′ = max(least, x − τ (Aᵀy / |A| − div z)), and x̄ = 2x′ − x. The duals are 0 on the far faces, so the near ones need no case. */
export const descend = defineStep<Descent>(
  'descend',
  ({ size, edges, volume, ahead, update, tau, scale, least, first, end }) => {
    const [width, , depth] = size;
    const [alongX, alongY, alongZ] = edges;
    const row = width * depth;
    for (let i = first; i < end; i++) {
      let divergence = alongX[i] - (i >= depth ? alongX[i - depth] : 0) + alongY[i] - (i >= row ? alongY[i - row] : 0);
      if (depth > 1) divergence += alongZ[i] - (i > 0 ? alongZ[i - 1] : 0);
      const next = Math.max(least, volume[i] - tau * (scale * update[i] - divergence));
      ahead[i] = 2 * next - volume[i];
      volume[i] = next;
    }
    return 0;
  },
);

export const stepTasks = [
  fill,
  largest,
  combine,
  invert,
  weighResidual,
  addWeighted,
  raiseDataDual,
  raiseEdgeDual,
  descend,
];
