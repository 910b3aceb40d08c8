// One iteration of the weighted model, on one slice. Numbers in brackets are the equations of Wang et al.
import { defineTask } from '../../compute/task';
import { median } from '../../math/summaries';
import { defineStep } from '../iterative/vector-steps';

export interface Fit {
  /** A u on entry, and the multiplier Λ afterwards. */
  rays: Float32Array;
  measured: Float32Array;
  /** w / λ. */
  weights: Float32Array;
}

/** Algorithm 1: Λ = w (Y − A u) / λ. It gives the squared misfit of the rays that count. */
export const setMultiplier = defineStep<Fit>('metalSetMultiplier', ({ rays, measured, weights, first, end }) => {
  let squares = 0;
  for (let i = first; i < end; i++) {
    const misfit = measured[i] - rays[i];
    if (weights[i] > 0) squares += misfit * misfit;
    rays[i] = weights[i] * misfit;
  }
  return squares;
});

interface SplitFit extends Fit {
  multiplier: Float32Array;
  /** v, the sinogram that stands for A u. */
  split: Float32Array;
  rho: number;
  sigma2: number;
}

/** Algorithm 2: raises Λ by the gap between v and A u, then moves v by (3.15). It gives the same misfit. */
export const raiseMultiplier = defineStep<SplitFit>(
  'metalRaiseMultiplier',
  ({ rays, measured, weights, multiplier, split, rho, sigma2, first, end }) => {
    let squares = 0;
    for (let i = first; i < end; i++) {
      if (weights[i] > 0) squares += (measured[i] - rays[i]) ** 2;
      multiplier[i] += rho * (split[i] - rays[i]);
      split[i] = (split[i] / sigma2 - multiplier[i] + weights[i] * measured[i]) / (1 / sigma2 + weights[i]);
      rays[i] = multiplier[i];
    }
    return squares;
  },
);

export const multiplyRays = defineStep<{ rays: Float32Array; weights: Float32Array }>(
  'metalMultiply',
  ({ rays, weights, first, end }) => {
    for (let i = first; i < end; i++) rays[i] *= weights[i];
    return 0;
  },
);

export const medianOfPositive = defineTask('metal.median', (values: Float32Array) =>
  median(values.filter((value) => value > 0)),
);

export interface ImageState {
  width: number;
  /** μ = μ₀ u. */
  volume: Float32Array;
  /** Pᵀ Λ. */
  update: Float32Array;
  /** 2u′ − u. */
  ahead: Float32Array;
  /** p and q, the duals of the L1 and the L2 term, each along x and y. They stay 0 in the last column and row. */
  convex: readonly Float32Array[];
  concave: readonly Float32Array[];
  bulk: number;
  upperBound: number;
  sigma1: number;
  alpha: number;
  tau: number;
  eta: number;
  /** Whether p is bounded in length, not in each component. */
  isotropic: boolean;
}

/** Moves the image by (3.9) or (3.14), then the duals. It gives the image's relative change. */
export const advanceImage = defineTask('metal.advance', (state: ImageState) => {
  const change = descend(state);
  raiseDuals(state);
  return change;
});

function descend({ width, volume, update, ahead, convex, concave, bulk, upperBound, sigma1, alpha }: ImageState) {
  const [[convexX, convexY], [concaveX, concaveY]] = [convex, concave];
  let [changes, squares] = [0, 0];
  for (let i = 0; i < volume.length; i++) {
    let divergence = convexX[i] + convexY[i] + alpha * (concaveX[i] + concaveY[i]);
    if (i > 0) divergence -= convexX[i - 1] + alpha * concaveX[i - 1];
    if (i >= width) divergence -= convexY[i - width] + alpha * concaveY[i - width];
    const next = Math.min(upperBound, Math.max(0, volume[i] + bulk * sigma1 * (divergence + bulk * update[i])));
    changes += (next - volume[i]) ** 2;
    squares += next * next;
    ahead[i] = (2 * next - volume[i]) / bulk;
    volume[i] = next;
  }
  return Math.sqrt(changes / squares);
}

/** (3.10) and (3.11). */
function raiseDuals({ width, ahead, convex, concave, sigma1, alpha, tau, eta, isotropic }: ImageState): void {
  const [[convexX, convexY], [concaveX, concaveY]] = [convex, concave];
  const beta = 1 / (16 * sigma1);
  for (let i = 0; i < ahead.length; i++) {
    const slopeX = (i + 1) % width > 0 ? ahead[i + 1] - ahead[i] : 0;
    const slopeY = i + width < ahead.length ? ahead[i + width] - ahead[i] : 0;
    const qx = concaveX[i] - tau * alpha * slopeX;
    const qy = concaveY[i] - tau * alpha * slopeY;
    const excess = Math.max(1, Math.sqrt(qx * qx + qy * qy));
    concaveX[i] = qx / excess;
    concaveY[i] = qy / excess;
    const px = (convexX[i] + beta * slopeX) / (1 + eta * beta);
    const py = (convexY[i] + beta * slopeY) / (1 + eta * beta);
    const length = isotropic ? Math.sqrt(px * px + py * py) : 0;
    convexX[i] = px / Math.max(1, length, Math.abs(px));
    convexY[i] = py / Math.max(1, length, Math.abs(py));
  }
}

/** ½ Σ w (A u − Y)² / λ, for A u in `rays`. */
export const weighMisfit = defineStep<Fit>('metalMisfit', ({ rays, measured, weights, first, end }) => {
  let sum = 0;
  for (let i = first; i < end; i++) sum += weights[i] * (rays[i] - measured[i]) ** 2;
  return sum / 2;
});

/** The rest of the energy (3.1). */
export const measurePenalty = defineTask('metal.penalty', ({ width, volume, bulk, alpha, isotropic }: ImageState) => {
  let sum = 0;
  for (let i = 0; i < volume.length; i++) {
    const slopeX = (i + 1) % width > 0 ? volume[i + 1] - volume[i] : 0;
    const slopeY = i + width < volume.length ? volume[i + width] - volume[i] : 0;
    const length = Math.sqrt(slopeX * slopeX + slopeY * slopeY);
    sum += isotropic ? length : Math.abs(slopeX) + Math.abs(slopeY) - alpha * length;
  }
  return sum / bulk;
});

export const variationalTasks = [
  weighMisfit,
  measurePenalty,
  setMultiplier,
  raiseMultiplier,
  multiplyRays,
  medianOfPositive,
  advanceImage,
];
