import { clamp } from '../../math/scalar';
import type { Grid } from '../../model/grid';
import { wholeRange } from '../../model/range';
import { linesFor } from '../fbp/layout';
import { fieldOfView } from '../field-of-view';
import type { Geometry } from '../geometry';
import { gentleAveraging, nativeLayout } from '../native/layout';
import type { Scheme } from '../native/scheme';
import type { Arc } from './arc';
import { type ArcFilter, filterArc, isStaggered } from './filter';
import type { ArcSettings } from './settings';

const voxelWeightings = { arc: 'chords', noo: 'distance', parker: 'distanceSquared' } as const;

/** The method of Wang, Xia, He, Ren, Lu, Wang and Lei, and the two that they compare it with. */
export function arcScheme(geometry: Geometry, arc: Arc, settings: ArcSettings, grid: Grid): Scheme<ArcFilter> {
  const { weighting, derivative, taper } = settings;
  const layout = nativeLayout(geometry, grid, {
    radius: fieldOfView(geometry).radius,
    averaging: gentleAveraging(geometry, grid),
    columnShift: isStaggered(settings) ? 0.5 : 0,
  });
  const sourceSlice = -layout.space.origin[2] / layout.space.perSlice;
  const frames = intervalsOf(arc, isStaggered(settings)).map(([from, along, to]) => ({
    angle: arc.start + along,
    from,
    to,
    sourceSlice,
  }));
  const lastRow = layout.geometry.rows - 1;
  return {
    layout,
    path: {
      weighting: voxelWeightings[weighting],
      curved: geometry.curved,
      firstAngle: arc.start,
      lastAngle: arc.start + arc.length,
    },
    frames,
    filter: filterArc,
    settings: { weighting, derivative, taper, arc },
    filterCopies: 11,
    needs(slices) {
      const lines = linesFor(layout, slices);
      // The derivative along v reads one more row on each side.
      const rows = {
        first: clamp(lines.first - 1, 0, Math.max(0, lastRow - 1)),
        end: clamp(lines.end, Math.min(1, lastRow), lastRow) + 1,
      };
      return { frames: wholeRange(frames.length), lines, rows };
    },
  };
}

/** For each frame: where its share of the arc starts, its own angle, and where the share ends. */
function intervalsOf({ along }: Arc, staggered: boolean): number[][] {
  if (staggered) return along.slice(1).map((to, i) => [along[i], (along[i] + to) / 2, to]);
  return along.map((angle, i) => [(angle + (along[i - 1] ?? angle)) / 2, angle, (angle + (along[i + 1] ?? angle)) / 2]);
}
