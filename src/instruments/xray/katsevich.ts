import { InputError } from '../../model/errors';
import { type Grid, positionAt, sizeOf } from '../../model/grid';
import { indicesOf, wholeRange } from '../../model/range';
import { completeGrid, type FieldOfView } from '../../xray/field-of-view';
import { degrees } from '../../xray/geometry';
import { filterHelix, showStages } from '../../xray/katsevich/filter';
import { fullySeenRadius, helicalFields, helixOf, largestPitch } from '../../xray/katsevich/helix';
import { clearIncomplete, type HelicalScan, katsevichScheme } from '../../xray/katsevich/scheme';
import { katsevichSettingsSchema } from '../../xray/katsevich/settings';
import { estimateScheme } from '../../xray/native/estimate';
import { sourceOf } from '../../xray/native/layout';
import { backprojectWeighted, runScheme } from '../../xray/native/run-scheme';
import { pipelineSettingsSchema } from '../../xray/settings';
import { analyseHelix } from './analysis/katsevich';
import { defineXrayMethod } from './xray-method';

const figure = (value: number): number => Number(value.toPrecision(4));
/** A gap of more steps than this is worth a warning. */
const widestHarmlessGap = 3;

export const katsevich = defineXrayMethod({
  id: 'katsevich',
  title: 'Katsevich',
  summary: 'Exact for a helical scan, however steep the helix and wide the cone.',
  parameters: pipelineSettingsSchema.extend(katsevichSettingsSchema.shape),
  tasks: [filterHelix, showStages, backprojectWeighted, clearIncomplete],
  objection(setup) {
    if (setup.pitch === 0) return 'its source does not move along a helix.';
    return setup.beam === 'cone' ? undefined : `it has a ${setup.beam} beam, and not a cone.`;
  },
  plan(prepared, { grid: given, parameters }) {
    const { geometry } = prepared;
    if (geometry.rows < 3)
      throw new InputError(
        `katsevich needs at least 3 detector rows, and there are ${geometry.rows}. Bin less, or use sirt.`,
      );
    const seen = fullySeenRadius(geometry);
    const radius = parameters.fovRadius ?? seen;
    if (radius > 1.01 * seen || seen <= 0) {
      throw new InputError(
        `Every view sees only ${figure(Math.max(0, seen))} mm from the axis. Check fovRadius and centre, or use sirt.`,
      );
    }
    const scan = { geometry, helix: helixOf(geometry), radius };
    const field = fieldOf(scan);
    const grid = completeGrid(given, geometry, field);
    return {
      grid,
      warnings: [...helixWarnings(scan), ...gridWarnings(scan, grid)],
      estimate: (wanted, work) => estimateScheme(prepared, katsevichScheme(scan, parameters, wanted, work.pool), work),
      analyse: (showing) => analyseHelix(scan, parameters, showing),
      partsSlices: true,
      run: (wanted, write, work, { slices }) =>
        runScheme(prepared, katsevichScheme(scan, parameters, wanted, work.pool), write, work, slices),
    };
  },
});

/** The slices that are complete. A short helix has none, and gives those that are complete in part. */
function fieldOf({ geometry, helix, radius }: HelicalScan): FieldOfView {
  const { whole, partial } = helicalFields(geometry, helix, radius);
  if (whole.top > whole.bottom) return whole;
  const turn = helix.last - helix.first - helix.step;
  if (turn > Math.PI) return partial;
  throw new InputError(
    `The helix turns by only ${degrees(turn).toFixed(0)}°, and a voxel on the axis needs 180°. Check angles and views, or use sirt.`,
  );
}

function helixWarnings({ geometry, helix, radius }: HelicalScan): string[] {
  const warnings: string[] = [];
  const limit = largestPitch({ ...geometry, source: sourceOf(geometry) }, radius);
  if (Math.abs(geometry.pitch) > 1.002 * limit) {
    warnings.push(
      `The pitch of ${figure(Math.abs(geometry.pitch))} mm is above the ${figure(limit)} mm that the rows cover. The outermost rows stand in for the missing ones, so expect errors far from the axis. A smaller fovRadius raises the limit.`,
    );
  }
  if (helix.widestGap > widestHarmlessGap * helix.step) {
    warnings.push(
      `Views are missing over as much as ${figure(degrees(helix.widestGap))}°, and were interpolated. Expect streaks in the slices there.`,
    );
  }
  return warnings;
}

function gridWarnings({ geometry, helix, radius }: HelicalScan, grid: Grid): string[] {
  const { bottom, top } = helicalFields(geometry, helix, radius).whole;
  const heights = indicesOf(wholeRange(sizeOf(grid)[2])).map((slice) => positionAt(grid, 2, slice));
  const incomplete = heights.filter((z) => z < bottom || z > top).length;
  if (incomplete === 0) return [];
  const whole =
    top > bottom
      ? `Whole slices lie between z = ${figure(bottom)} and ${figure(top)}.`
      : 'The helix is too short for a whole slice.';
  return [`${whole} In ${incomplete} of the ${heights.length} slices, the voxels that lack views are left at 0.`];
}
