import { defineTask } from '../../compute/task';
import type { Triple } from '../../model/grid';
import { backprojectProfiles, type Profiles, profilesOf } from '../shared/profile-backprojection';
import { secondDifference, smoothed } from './filter';
import type { PlaneData } from './plane-data';
import { type PlaneSetup, planePosition } from './setup';

export const variants = ['filtered', 'laplacian'] as const;

interface Filtering {
  readonly data: PlaneData;
  readonly setup: PlaneSetup;
  readonly variant: (typeof variants)[number];
  readonly smoothing: number;
}

const neighbours = [1, -1].flatMap((step): Triple[] => [
  [step, 0, 0],
  [0, step, 0],
  [0, 0, step],
]);

/** Shepp's (2.17) and (2.18). */
function laplacianStencil(spacing: number): Profiles['stencil'] {
  return [
    { offset: [0, 0, 0], gain: 6 / spacing ** 2 },
    ...neighbours.map((offset) => ({ offset, gain: -1 / spacing ** 2 })),
  ];
}

export const filterPlanes = defineTask('nmr-planes.filter', (input: Filtering, context): Profiles => {
  const { data, setup, variant, smoothing } = input;
  const { planes } = data;
  const spacing = setup.planeSpacing;
  const isFiltered = variant === 'filtered';
  const rows = data.solidAngles.map((solidAngle, direction) => {
    context.throwIfCancelled();
    const smooth = smoothed(data.projections.subarray(direction * planes, (direction + 1) * planes), smoothing);
    const row = isFiltered ? secondDifference(smooth, spacing) : smooth;
    return row.map((value) => (value * solidAngle) / (8 * Math.PI ** 2));
  });
  const profiles = profilesOf(rows, data.normals, planePosition(setup, planes, isFiltered ? 1 : 0), spacing);
  return isFiltered ? profiles : { ...profiles, stencil: laplacianStencil(spacing) };
});

/** Shepp's (2.14). */
export const backprojectPlanes = defineTask('nmr-planes.backproject', backprojectProfiles);
