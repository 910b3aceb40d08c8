import {
  type BackprojectionSpace,
  backprojectTile,
  type FilteredViews,
  type SlabSums,
  type Tile,
} from '../../compute/backprojector';
import { createLineFilter, paddedLength } from '../../compute/line-filter';
import { defineTask } from '../../compute/task';
import { lengthOf, type Range } from '../../model/range';
import { binBand } from '../band';
import { magnification, shiftOf } from '../geometry';
import type { FilterSettings } from '../settings';
import { resampleUpright } from '../upright';
import { type ViewSource, withViews } from '../views/view-source';
import { type Layout, rowsFor, rowsOfLines } from './layout';
import { rampResponse } from './ramp';
import { type Redundancy, rayWeight } from './redundancy';

export interface FilterInput {
  readonly source: ViewSource;
  readonly layout: Layout;
  readonly redundancy: Redundancy;
  readonly settings: FilterSettings;
  readonly lines: Range;
  readonly views: Range;
  /** Receives these views, as [view][column][line]. */
  readonly target: Float32Array;
}

/** Reads, corrects, turns upright, weights and filters some views. It gives the count of repaired pixels in each row. */
export const filterViews = defineTask('fbp.filter', (input: FilterInput, context) => {
  const { layout, redundancy, lines, views, target } = input;
  const { geometry, detector, filteredColumns } = layout;
  const [pitch, distance] = [geometry.pixel[0], geometry.source?.toDetector ?? Number.POSITIVE_INFINITY];
  const shape = {
    lines: lengthOf(lines),
    columns: detector.columns,
    firstOutput: filteredColumns.first,
    outputColumns: lengthOf(filteredColumns),
  };
  // The backprojector weights by (R/L)² where FDK has R D / L². Filtering at the axis's pitch makes up the rest.
  const filter = createLineFilter(
    shape,
    rampResponse(paddedLength(shape), pitch / magnification(geometry), input.settings),
  );
  const scanRows = rowsFor(layout, lines);

  return withViews(input.source, context, async (read) => {
    for (let view = views.first; view < views.end; view++) {
      const shift = shiftOf(geometry, view);
      const rows = rowsOfLines(layout, lines, view);
      resampleUpright(geometry, view, binBand(await read(view, scanRows), layout.averaging), rows, filter.input);
      filter.heights.set(rows.map((row) => detector.origin[1] + shift[1] + row * geometry.pixel[1]));
      for (let column = 0; column < detector.columns; column++) {
        const u = detector.origin[0] + shift[0] + column * pitch;
        filter.positions[column] = u;
        filter.weights[column] = rayWeight(redundancy, view, u, distance);
      }
      const filtered = filter.apply(distance);
      target.set(filtered, (view - views.first) * filtered.length);
    }
  });
});

interface BackprojectInput {
  readonly space: BackprojectionSpace;
  readonly views: FilteredViews;
  readonly tiles: readonly Tile[];
  readonly slab: SlabSums;
}

export const backprojectTiles = defineTask(
  'fbp.backproject',
  ({ space, views, tiles, slab }: BackprojectInput, context) => {
    for (const tile of tiles) {
      context.throwIfCancelled();
      backprojectTile(space, views, tile, slab);
    }
  },
);
