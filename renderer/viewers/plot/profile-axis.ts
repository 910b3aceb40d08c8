import { withUnit } from '../../../src/analysis/csv';
import type { VolumeHeader } from '../../../src/model/volume';

/** The x axis for the plot of a result with one axis. A logarithmic one is shifted by 1, so that it can show 0. */
export function profileAxis(
  { profile, lengthUnit }: Pick<VolumeHeader, 'profile' | 'lengthUnit'>,
  positions: ArrayLike<number>,
) {
  if (!profile?.isLogarithmic) return { x: positions, xLabel: withUnit(profile?.title ?? 'Position', lengthUnit) };
  return { x: Array.from(positions, (position) => position + 1), xLabel: `${profile.title} + 1`, logarithmicX: true };
}
