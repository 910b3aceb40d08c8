import { z } from 'zod';
import { referTo } from '../../compute/task';
import type { Grid } from '../../model/grid';
import type { Method } from '../instrument';
import { secondsPerProfileUpdate, timeProfiles } from '../shared/profile-backprojection';
import { slabBytes, writeBySlabs } from '../shared/slabs';
import { backprojectPlanes, filterPlanes, variants } from './backproject';
import { sampleNoise } from './filter';
import { backprojectMeridians, meridiansOf, updatesByMeridians } from './meridians';
import { type PlaneData, readPlaneData } from './plane-data';
import { densityHeader, type PlaneSetup, planePosition } from './setup';

export const planeRadonParameters = z.strictObject({
  variant: z
    .enum(variants)
    .default('filtered')
    .meta({
      title: 'Variant',
      description: 'Filter and then back-project, or the weaker and slower way round',
      labels: { filtered: 'Filter first', laplacian: 'Laplacian last' },
    }),
  smoothing: z.number().min(0).max(20).default(0).meta({
    title: 'Smoothing',
    description: 'The deviation of a Gaussian that trades resolution for noise. 1 to 1.5 suits 0.3 % noise',
    unit: 'planes',
  }),
  factorise: z
    .boolean()
    .default(true)
    .meta({
      title: 'Use shared azimuths',
      description: 'Many times faster on a polar scheme, for one more interpolation at a quarter of the plane spacing',
      when: { variant: ['filtered'] },
      advanced: true,
    }),
});

/** Meridians are used where they save at least this factor. */
const leastGain = 2;

export const planeRadon: Method<PlaneSetup, z.infer<typeof planeRadonParameters>> = {
  id: 'plane-radon',
  title: 'Plane back-projection',
  summary: 'Inverts the 3D Radon transform with a local filter (Shepp 1980).',
  parameters: planeRadonParameters,
  tasks: [filterPlanes, backprojectPlanes, backprojectMeridians, timeProfiles],
  async plan({ scan, setup, grid, parameters }, work) {
    const data = await readPlaneData(scan, work);
    const header = densityHeader(setup, data.planes, grid);
    const meridians = meridiansOf(data.normals);
    const directUpdates = ({ size }: Grid) =>
      data.normals.length * size[0] * size[1] * (parameters.variant === 'filtered' ? 1 : 7);
    const factorisedUpdates = (part: Grid) => updatesByMeridians(meridians, part, setup.planeSpacing);
    // The whole grid decides, so that a preview has the result's own values.
    const isFactorised =
      parameters.factorise &&
      parameters.variant === 'filtered' &&
      leastGain * factorisedUpdates(header.grid) < directUpdates(header.grid);
    return {
      header,
      found: {},
      warnings: [...data.warnings, ...truncationWarnings(data, setup, header.grid)],
      async run(part, output) {
        const profiles = await work.cache.remember(
          [filterPlanes.name, referTo(scan), setup, parameters],
          () => work.pool.run(filterPlanes, { data, setup, ...parameters }, { signal: output.signal }),
          ({ cells }) => cells.byteLength,
        );
        if (isFactorised)
          await writeBySlabs(backprojectMeridians, { ...profiles, meridians, grid: part }, work.pool, output);
        else await writeBySlabs(backprojectPlanes, { ...profiles, grid: part }, work.pool, output);
        return [];
      },
      async estimate(part, options) {
        const updates = part.size[2] * (isFactorised ? factorisedUpdates : directUpdates)(part);
        const seconds = (updates * (await secondsPerProfileUpdate({ ...work, ...options }))) / work.pool.threads;
        return { seconds, memoryBytes: 2 * data.projections.byteLength + slabBytes(part, work.pool) };
      },
    };
  },
};

/** An object that sticks out of the planes is right only in the ball that every direction covers. */
function truncationWarnings({ projections, planes }: PlaneData, setup: PlaneSetup, grid: Grid): string[] {
  const radius = Math.max(0, Math.min(-planePosition(setup, planes, 1), planePosition(setup, planes, planes - 2)));
  const corner = grid.size.map((size, axis) => Math.abs(grid.centre[axis]) + ((size - 1) * grid.spacing[axis]) / 2);
  if (Math.hypot(...corner) <= radius) return [];
  const largest = projections.reduce((most, value) => Math.max(most, value), 0);
  const threshold = 0.01 * largest + 6 * sampleNoise(projections, planes);
  for (let start = 0; start < projections.length; start += planes) {
    if (Math.max(projections[start], projections[start + planes - 1]) > threshold)
      return [
        `The object reaches beyond the planes. Trust only what lies within ${radius.toFixed(1)} mm of the origin.`,
      ];
  }
  return [];
}
