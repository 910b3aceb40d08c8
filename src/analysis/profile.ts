import { InputError } from '../model/errors';
import { spacingOf, type Triple } from '../model/grid';
import type { VolumeHeader } from '../model/volume';
import type { Voxels } from './blocks';
import { fallBelow } from './crossing';
import { median } from './histogram';
import { type Lattice, sampleLattice } from './lattice';
import { type Answer, column, figure, type QuestionOf } from './measurement';
import { spanBetween } from './ruler';
import { advance, cross, divide, dominantAxis, norm, normalise, scale, subtract, voxelLengthAlong } from './vectors';

const samplesPerVoxel = 4;
const mostSamples = 8192;

export async function measureProfile(
  voxels: Voxels,
  header: VolumeHeader,
  question: QuestionOf<'profile'>,
  layer: number,
): Promise<Answer> {
  const spacing = spacingOf(header.grid);
  const length = norm(spanBetween(question.points[0], question.points[1], spacing));
  if (length === 0) throw new InputError('A profile needs two different points.');
  const lattice = latticeAlong(question, spacing);
  const values = await sampleLattice(voxels, lattice, { layer, interpolate: true });
  const inside = values.filter(Number.isFinite);
  if (inside.length === 0) throw new InputError('The line lies outside the volume. Draw it over the picture.');
  const step = length / (values.length - 1);
  const marks = halfMaximumPlaces(inside)?.map((sample) => (sample + values.findIndex(Number.isFinite)) * step);
  const { lengthUnit, quantity, valueUnit } = header;
  const distances = Array.from(values, (_, i) => i * step);
  return {
    figures: [
      figure('fwhm', 'FWHM', marks && marks[1] - marks[0], lengthUnit),
      figure('length', 'Length', length, lengthUnit),
      figure('minimum', 'Minimum', Math.min(...inside), valueUnit),
      figure('maximum', 'Maximum', Math.max(...inside), valueUnit),
    ],
    curve: {
      style: 'lines',
      marks,
      columns: [column('Distance', lengthUnit, distances), column(quantity, valueUnit, values)],
    },
    method: 'FWHM is the width of the tallest peak or deepest dip, halfway between its tip and the line’s two ends.',
    warnings: marks === undefined ? ['No width: the line must start and end on the same background.'] : [],
  };
}

/** The step in voxel indices from one of a profile's parallel lines to the next. */
export function stepAcross({ points, axes }: QuestionOf<'profile'>, spacing: Triple): Triple {
  const along = spanBetween(points[0], points[1], spacing);
  const sideways = cross(cross(axes[0], axes[1]), along);
  const direction = norm(sideways) > 1e-9 * norm(along) ? normalise(sideways) : axes[0];
  return divide(scale(direction, voxelLengthAlong(direction, spacing)), spacing);
}

function latticeAlong(question: QuestionOf<'profile'>, spacing: Triple): Lattice {
  const { points, width } = question;
  const span = subtract(points[1], points[0]);
  const intervals = Math.min(mostSamples, Math.ceil(Math.abs(span[dominantAxis(span)]) * samplesPerVoxel));
  const across = stepAcross(question, spacing);
  return {
    origin: advance(points[0], across, -(width - 1) / 2),
    steps: [scale(span, 1 / intervals), [0, 0, 0], across],
    size: [intervals + 1, 1, width],
    mode: 'mean',
  };
}

/** Where a peak or dip starts and ends, in samples. Nothing for a flat line or a single edge. */
function halfMaximumPlaces(values: Float32Array): number[] | undefined {
  const endLength = Math.max(1, Math.round(values.length / 20));
  const ends = [median(values.subarray(0, endLength)), median(values.subarray(-endLength))];
  const baseline = (ends[0] + ends[1]) / 2;
  const sign = Math.max(...values) - baseline >= baseline - Math.min(...values) ? 1 : -1;
  const heights = values.map((value) => sign * (value - baseline));
  const tip = Math.max(...heights);
  if (tip <= Math.abs(ends[0] - ends[1])) return undefined;
  const edgesAt = (level: number) => [-1, 1].map((step) => fallBelow(heights, level, heights.indexOf(tip), step));
  const [roughLeft, roughRight] = edgesAt(tip / 2);
  if (roughLeft === undefined || roughRight === undefined) return undefined;
  // On a flat top the highest sample is noise or overshoot, so the top's own level counts.
  const isFlat = (shoulder: number[]) => shoulder[1] - shoulder[0] > 0.85 * (roughRight - roughLeft);
  const top = median(heights.subarray(Math.ceil(roughLeft), Math.floor(roughRight) + 1));
  const [left, right] = edgesAt((isFlat(edgesAt(0.7 * tip).map(Number)) ? top : tip) / 2);
  return left === undefined || right === undefined ? undefined : [left, right];
}
