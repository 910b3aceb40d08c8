import { z } from 'zod';
import { referTo } from '../../compute/task';
import type { Grid } from '../../model/grid';
import type { Method } from '../instrument';
import { writeBySlabs } from '../slabs';
import { backprojectPlanes, filterPlanes, variants } from './backproject';
import { sampleNoise } from './filter';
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
});

export const planeRadon: Method<PlaneSetup, z.infer<typeof planeRadonParameters>> = {
  id: 'plane-radon',
  title: 'Plane back-projection',
  summary: 'Inverts the 3D Radon transform with a local filter (Shepp 1980).',
  parameters: planeRadonParameters,
  tasks: [filterPlanes, backprojectPlanes],
  async plan({ scan, setup, grid, parameters }, work) {
    const data = await readPlaneData(scan, work);
    const header = densityHeader(setup, data.planes, grid);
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
        await writeBySlabs(backprojectPlanes, { ...profiles, grid: part }, work.pool, output);
        return [];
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
