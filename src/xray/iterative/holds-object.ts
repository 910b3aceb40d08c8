import type { Work } from '../../compute/resources';
import { median, quantile, spreadOut } from '../../math/summaries';
import type { Grid } from '../../model/grid';
import { splitRange, wholeRange } from '../../model/range';
import { fanAngle, radians, shiftOf } from '../geometry';
import type { PreparedScan } from '../prepare/prepare';
import { allViews, profilesOf } from '../prepare/sampling';
import { widenedToField } from './support';

/** A ray that misses the grid and is darker than this share of the darkest has met the object. */
const missedShare = 0.05;

/** Whether the object lies within a grid along x and y, judged by the rays of some views that pass beside the grid. */
async function holdsObject(
  { geometry, correction, correctionKey }: PreparedScan,
  grid: Grid,
  work: Work,
): Promise<boolean> {
  const views = spreadOut(allViews(correction), 12);
  const profiles = await work.cache.remember(['shadows', correctionKey], () =>
    profilesOf({ correction, views, rows: wholeRange(geometry.rows) }, work),
  );
  const darkest = Math.max(...profiles.map((profile) => quantile(profile, 0.98)));
  return views.every((view, index) => {
    const missesGrid = (column: number) => {
      const u =
        geometry.offset[0] + shiftOf(geometry, view)[0] + (column - (geometry.columns - 1) / 2) * geometry.pixel[0];
      const normal = geometry.angles[view] - fanAngle(geometry, u) + Math.PI / 2;
      const fromAxis = geometry.source ? geometry.source.toAxis * Math.sin(fanAngle(geometry, u)) : u;
      const turned = normal - radians(grid.rotation ?? 0);
      const reach =
        (Math.abs(Math.cos(turned)) * grid.size[0] * grid.spacing[0] +
          Math.abs(Math.sin(turned)) * grid.size[1] * grid.spacing[1]) /
        2;
      return Math.abs(fromAxis - grid.centre[0] * Math.cos(normal) - grid.centre[1] * Math.sin(normal)) > reach;
    };
    const missed = profiles[index].filter((_, column) => missesGrid(column));
    return splitRange(wholeRange(missed.length), 3).every(
      ({ first, end }) => median(missed.subarray(first, end)) < missedShare * darkest,
    );
  });
}

/** The grid, or the field of view on its lattice if the object reaches beyond it. */
export async function gridAroundObject(prepared: PreparedScan, grid: Grid, work: Work): Promise<Grid> {
  return (await holdsObject(prepared, grid, work)) ? grid : widenedToField(grid, prepared.geometry);
}
