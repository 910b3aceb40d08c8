import { defineTask } from '../compute/task';
import { InputError } from '../model/errors';
import { spacingOf, type Triple } from '../model/grid';
import type { Box, VolumeHeader } from '../model/volume';
import { type Block, readBlock } from './blocks';
import { type Answer, figure, unitPower } from './measurement';
import { contains, type Region } from './region';
import { product } from './vectors';

/** What is kept of a set of values. `squares` is the sum of squared distances from the mean. */
export interface Moments {
  readonly count: number;
  readonly mean: number;
  readonly squares: number;
  readonly minimum: number;
  readonly maximum: number;
  /** NaN and infinite values, which are left out. */
  readonly skipped: number;
}

/** The size of the pieces in which a volume is summed. */
export const statisticsPiece: Triple = [256, 256, 64];

export const momentsTask = defineTask(
  'analysis.moments',
  async ({ path, box, layer, region }: { path: string; box: Box; layer: number; region?: Region }, { openVolume }) => {
    const block = await readBlock(await openVolume(path), box, { layer });
    return momentsOf(region ? valuesWithin(block, region) : block.values);
  },
);

function valuesWithin({ start, size, values }: Block, region: Region): Float32Array {
  const kept = new Float32Array(values.length);
  let count = 0;
  for (let z = 0, i = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      for (let x = 0; x < size[0]; x++, i++) {
        if (contains(region, start[0] + x, start[1] + y, start[2] + z)) kept[count++] = values[i];
      }
    }
  }
  return kept.subarray(0, count);
}

function momentsOf(values: Float32Array): Moments {
  // Sums are taken about one of the values, so that a large mean does not swamp a small spread.
  const pivot = values.find(Number.isFinite) ?? 0;
  let [count, sum, squares, minimum, maximum] = [0, 0, 0, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) continue;
    count++;
    sum += value - pivot;
    squares += (value - pivot) ** 2;
    if (value < minimum) minimum = value;
    if (value > maximum) maximum = value;
  }
  const shift = sum / (count || 1);
  return {
    count,
    mean: pivot + shift,
    squares: squares - sum * shift,
    minimum,
    maximum,
    skipped: values.length - count,
  };
}

/** Joins the moments of pieces (Chan, Golub and LeVeque, 1979). */
export function joinMoments(pieces: readonly Moments[]): Moments {
  const sumOf = (term: (piece: Moments) => number) => pieces.reduce((sum, piece) => sum + term(piece), 0);
  const count = sumOf((piece) => piece.count);
  if (count === 0) throw new InputError('The region holds no voxel with a value. Place it inside the volume.');
  const mean = sumOf((piece) => piece.count * piece.mean) / count;
  return {
    count,
    mean,
    squares: sumOf((piece) => piece.squares + piece.count * (piece.mean - mean) ** 2),
    minimum: pieces.reduce((least, piece) => Math.min(least, piece.minimum), Number.POSITIVE_INFINITY),
    maximum: pieces.reduce((most, piece) => Math.max(most, piece.maximum), Number.NEGATIVE_INFINITY),
    skipped: sumOf((piece) => piece.skipped),
  };
}

const deviationOf = ({ squares, count }: Moments): number => Math.sqrt(Math.max(0, squares) / (count - 1));

const skippedWarning = (skipped: number): string[] =>
  skipped > 0 ? [`${skipped} voxels are not finite numbers, and were left out.`] : [];

export function describeStatistics({ grid, lengthUnit, valueUnit }: VolumeHeader, moments: Moments): Answer {
  const axes = grid.size.length;
  const voxel = axes === 3 ? product(spacingOf(grid)) : grid.spacing.reduce((size, side) => size * side);
  return {
    figures: [
      figure('mean', 'Mean', moments.mean, valueUnit),
      figure('standardDeviation', 'Standard deviation', deviationOf(moments), valueUnit),
      figure('minimum', 'Minimum', moments.minimum, valueUnit),
      figure('maximum', 'Maximum', moments.maximum, valueUnit),
      figure('snr', 'SNR', moments.mean / deviationOf(moments)),
      figure('count', 'Voxels', moments.count),
      figure('volume', ['Length', 'Area', 'Volume'][axes - 1], moments.count * voxel, unitPower(lengthUnit, axes)),
    ],
    method: 'Over the voxels whose centres lie inside. SNR = mean ÷ standard deviation.',
    warnings: skippedWarning(moments.skipped),
  };
}

export function describeContrast({ valueUnit }: VolumeHeader, feature: Moments, background: Moments): Answer {
  const noise = deviationOf(background);
  return {
    figures: [
      figure('cnr', 'CNR', Math.abs(feature.mean - background.mean) / noise),
      figure('snr', 'SNR of the feature', feature.mean / deviationOf(feature)),
      figure('featureMean', 'Feature mean', feature.mean, valueUnit),
      figure('backgroundMean', 'Background mean', background.mean, valueUnit),
      figure('noise', 'Background deviation', noise, valueUnit),
    ],
    method: 'CNR = |feature mean − background mean| ÷ standard deviation of the background.',
    warnings: [
      ...skippedWarning(feature.skipped + background.skipped),
      ...(noise > 0 ? [] : ['The background has no noise, so there is no CNR.']),
    ],
  };
}
