import type { Work } from '../../compute/resources';
import { defineTask } from '../../compute/task';
import { mean, standardDeviation } from '../../math/summaries';
import { fbpInMemory } from '../fbp/fbp';
import { fieldOfView } from '../field-of-view';
import { magnification, midPlaneHeight } from '../geometry';
import type { PreparedViews } from '../views/view-supply';

export interface CuppingFit {
  /** a₂ in p + a₂p². */
  readonly strength: number;
  /** The material's standard deviation over its mean, before and after. It stays large if there are several materials. */
  readonly unevennessBefore: number;
  readonly unevennessAfter: number;
}

const widestImage = 256;
/** Voxels this near an edge are left out, as they hold both air and material. */
const edgeMargin = 3;
const fewestVoxels = 50;

/**
 * Empirical cupping correction (Kachelrieß et al., Medical Physics 33 (2006) 1269), on the mid-plane.
 *
 * Reconstruction is linear, so the image of a₁p + a₂p² is that blend of the images of p and p². The blend is fitted to 1
 * in the material and 0 in air. Dividing by a₁ lets thin parts keep their value. It assumes one material, and gives
 * nothing if the plane shows too little of it.
 */
export async function fitCupping(views: PreparedViews, work: Work): Promise<CuppingFit | undefined> {
  const { geometry } = views;
  if (geometry.pitch !== 0 || geometry.nodes) return undefined;
  const diameter = 2 * fieldOfView(geometry).radius;
  const side = Math.min(widestImage, Math.round((diameter * magnification(geometry)) / geometry.pixel[0]));
  const height = geometry.startZ + midPlaneHeight(geometry) / magnification(geometry);
  const grid = { size: [side, side, 1], spacing: [1, 1, 1].map(() => diameter / side), centre: [0, 0, height] };
  const imageOf = (hardening?: number[]) =>
    fbpInMemory({ ...views, finishing: { hardening, rings: 'off' } }, { filter: 'hann', cutoff: 1 }, grid, work);
  return work.pool.run(fitBlend, { linear: await imageOf(), square: await imageOf([0, 1]), side }, work);
}

export const fitBlend = defineTask(
  'xray.fitCupping',
  ({ linear, square, side }: { linear: Float32Array; square: Float32Array; side: number }): CuppingFit | undefined => {
    const middle = (side - 1) / 2;
    const inside = [...linear.keys()].filter(
      (i) => Math.hypot((i % side) - middle, Math.floor(i / side) - middle) < 0.95 * middle,
    );
    const threshold = splitLevel(inside.map((i) => linear[i]));
    const material = eroded(
      inside.filter((i) => linear[i] > threshold),
      side,
    );
    const air = eroded(
      inside.filter((i) => linear[i] <= threshold),
      side,
    );
    if (material.length < fewestVoxels) return undefined;

    const sumOver = (voxels: readonly number[], term: (i: number) => number) =>
      voxels.reduce((sum, i) => sum + term(i), 0);
    const product = (a: Float32Array, b: Float32Array) => sumOver([...material, ...air], (i) => a[i] * b[i]);
    const [linearSum, squareSum] = [linear, square].map((image) => sumOver(material, (i) => image[i]));
    const first = product(square, square) * linearSum - product(linear, square) * squareSum;
    const second = product(linear, linear) * squareSum - product(linear, square) * linearSum;
    if (!(first > 0)) return undefined;
    const unevenness = (strength: number) => {
      const values = material.map((i) => linear[i] + strength * square[i]);
      return standardDeviation(values) / mean(values);
    };
    const strength = Number((second / first).toPrecision(4));
    return { strength, unevennessBefore: unevenness(0), unevennessAfter: unevenness(strength) };
  },
);

/** The level midway between the means of the values above and below it (Ridler and Calvard, 1978). */
function splitLevel(values: readonly number[]): number {
  let level = mean(values);
  for (let round = 0; round < 20; round++) {
    const split = level;
    level = (mean(values.filter((value) => value > split)) + mean(values.filter((value) => value <= split))) / 2;
  }
  return level;
}

function eroded(voxels: readonly number[], side: number): readonly number[] {
  let kept = voxels;
  for (let round = 0; round < edgeMargin; round++) {
    const members = new Set(kept);
    kept = kept.filter((i) => [-1, 1, -side, side].every((step) => members.has(i + step)));
  }
  return kept;
}
