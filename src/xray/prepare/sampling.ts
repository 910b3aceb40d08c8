import type { Work } from '../../compute/resources';
import { defineTask } from '../../compute/task';
import { clamp } from '../../math/scalar';
import { type Range, wholeRange } from '../../model/range';
import { meanRow, widenRows } from '../band';
import { type Geometry, midPlaneHeight, pixelAt } from '../geometry';
import type { Correction } from '../views/correction';
import { mapViews } from '../views/view-source';
import { viewRanges } from '../views/view-supply';

/** Up to `count` rows about the mid-plane. */
export function midPlaneRows(geometry: Geometry, count: number): Range {
  const row = clamp(
    Math.round(pixelAt(geometry, geometry.offset[0], midPlaneHeight(geometry))[1]),
    0,
    geometry.rows - 1,
  );
  return widenRows({ first: row, end: row + 1 }, Math.floor(count / 2), geometry.rows);
}

interface ProfileInput {
  readonly correction: Correction;
  readonly views: readonly number[];
  readonly rows: Range;
}

export const readProfiles = defineTask('xray.readProfiles', ({ correction, views, rows }: ProfileInput, context) =>
  mapViews({ kind: 'scan', correction }, context, views, async (read) => meanRow(await read(rows))),
);

/** For each of some views, the mean line integral of each column over some rows. */
export async function profilesOf({ correction, views, rows }: ProfileInput, work: Work): Promise<Float32Array[]> {
  const inputs = viewRanges(views.length, work).map(({ first, end }) => ({
    correction,
    views: views.slice(first, end),
    rows,
  }));
  return (await work.pool.map(readProfiles, inputs, work)).flat();
}

export const allViews = (correction: Correction): number[] => correction.images.map((_, view) => view);

export const allRows = (geometry: Geometry): Range => wholeRange(geometry.rows);
