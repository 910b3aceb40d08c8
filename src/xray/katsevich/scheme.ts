import type { BackprojectionSpace } from '../../compute/backprojector';
import type { Pool } from '../../compute/pool';
import { defineTask } from '../../compute/task';
import { clamp } from '../../math/scalar';
import { type Grid, positionAt } from '../../model/grid';
import { lengthOf, overlapOf, type Range, wholeRange } from '../../model/range';
import { centralRayAt } from '../fbp/layout';
import { binned, type Geometry, sourceHeight } from '../geometry';
import { gentleAveraging, type NativeLayout, nativeLayout, sourceOf } from '../native/layout';
import type { Scheme } from '../native/scheme';
import { filterHelix, type HelixFilter } from './filter';
import { completeHeights, type Helix, helicalFields, largestPitch, windowPerPitch } from './helix';
import type { KatsevichSettings } from './settings';

/** A helical scan with its angles and its field settled. */
export interface HelicalScan {
  readonly geometry: Geometry;
  readonly helix: Helix;
  readonly radius: number;
}

/** The exact formula of Katsevich (2002), in the steps of Noo, Pack and Heuscher (2003). */
export function katsevichScheme(
  scan: HelicalScan,
  settings: KatsevichSettings,
  grid: Grid,
  pool: Pool,
): Scheme<HelixFilter> {
  const { geometry, helix, radius } = scan;
  const layout = layoutFor(scan, settings, grid);
  const { space } = layout;
  const lowest = positionAt(grid, 2, 0);
  const sliceAt = (z: number) => (z - lowest) / space.perSlice;
  const slicesBetween = (bottom: number, top: number): Range => ({
    first: Math.ceil(sliceAt(bottom)),
    end: Math.floor(sliceAt(top)) + 1,
  });
  const frames = helix.stations.slice(1).map((_, frame) => {
    const angle = helix.first + (frame + 0.5) * helix.step;
    // Only the span counts on a helix, and single precision would lose it among large angles.
    return { angle, from: 0, to: helix.step, sourceSlice: sliceAt(sourceHeight(geometry, angle)) };
  });
  const slicesPerRadian = geometry.pitch / (2 * Math.PI * space.perSlice);
  const softness = settings.backprojection === 'window' ? settings.windowSmoothing : 0;
  const reach =
    Math.abs(slicesPerRadian) * (windowTurn(scan) + helix.step) +
    (2 * softness) / (space.linesPerLength * space.perSlice);
  const lines = linesOfWindow(layout, helix, softness);
  const { whole, partial } = helicalFields(geometry, helix, radius);
  const wholeSlices = slicesBetween(whole.bottom, whole.top);
  const { derivative, apodization, kappaLines = 2 * layout.geometry.rows + 1 } = settings;

  return {
    layout: { ...layout, seenSlices: overlapOf(wholeRange(space.size[2]), slicesBetween(partial.bottom, partial.top)) },
    path: {
      weighting: settings.backprojection,
      curved: geometry.curved,
      firstAngle: helix.first,
      lastAngle: helix.last,
      slicesPerRadian,
      softness,
    },
    frames,
    filter: filterHelix,
    settings: { derivative, apodization, kappaLines, helix },
    filterCopies: 15 + (6 * kappaLines) / layout.geometry.rows,
    needs(slices) {
      const ends = [slices.first - reach, slices.end - 1 + reach].map(
        (slice) => (slice - frames[0].sourceSlice) / (slicesPerRadian * helix.step),
      );
      const [first, last] = [Math.floor(Math.min(...ends)), Math.ceil(Math.max(...ends))].map((frame) =>
        clamp(frame, 0, frames.length - 1),
      );
      return { frames: { first, end: last + 1 }, lines, rows: wholeRange(layout.geometry.rows) };
    },
    reach({ first, end }) {
      const ends = [frames[first].sourceSlice, frames[end - 1].sourceSlice];
      return { first: Math.floor(Math.min(...ends) - reach), end: Math.ceil(Math.max(...ends) + reach) + 1 };
    },
    async finish(values, slices, signal) {
      if (slices.first >= wholeSlices.first && slices.end <= wholeSlices.end) return;
      await pool.run(clearIncomplete, { scan, space, lowest, values, slices }, { signal });
    },
  };
}

function layoutFor({ geometry, radius }: HelicalScan, settings: KatsevichSettings, grid: Grid): NativeLayout {
  const [across, down] = gentleAveraging(geometry, grid);
  const coarse = { ...binned(geometry, [across, down]), source: sourceOf(geometry) };
  const stillFits = coarse.rows > 2 && Math.abs(geometry.pitch) <= largestPitch(coarse, radius);
  const columnShift = settings.derivative === 'chain' && !settings.halfPixelShift ? 0.5 : 0;
  return nativeLayout(geometry, grid, { radius, averaging: [across, stillFits ? down : 1], columnShift });
}

/**
 * The most that the helix turns between a voxel's height and an end of its π-interval. The interval is at most
 * π + 2α long, for the half fan α, and the voxel lies at most (1 + sin α) / 2 of the way along its π-line.
 */
function windowTurn({ geometry, radius }: HelicalScan): number {
  const sine = radius / sourceOf(geometry).toAxis;
  return (Math.PI / 2 + Math.asin(sine)) * (1 + sine);
}

/** The lines that hold the Tam-Danielsson window, with room for its soft edges. They may lie beyond the detector's rows. */
function linesOfWindow({ geometry, detector, space }: NativeLayout, { step }: Helix, softness: number): Range {
  const window = Math.abs(geometry.pitch) * windowPerPitch({ ...geometry, source: sourceOf(geometry) }, space.radius);
  const half = (window * (1 + 2 * step)) / geometry.pixel[1] + softness + 2;
  const centre = centralRayAt(geometry, detector, 0, 1);
  return { first: Math.floor(centre - half), end: Math.ceil(centre + half) + 1 };
}

interface ClearInput {
  readonly scan: HelicalScan;
  readonly space: BackprojectionSpace;
  /** The height of slice 0. */
  readonly lowest: number;
  readonly values: Float32Array;
  readonly slices: Range;
}

/** Sets the voxels to 0 whose π-interval was not wholly scanned. Their sums would look right, and be too low. */
export const clearIncomplete = defineTask(
  'katsevich.clear',
  ({ scan, space, lowest, values, slices }: ClearInput, context) => {
    const { size, origin, perColumn, perRow, perSlice } = space;
    const area = size[0] * size[1];
    for (let row = 0; row < size[1]; row++) {
      context.throwIfCancelled();
      for (let column = 0, place = row * size[0]; column < size[0]; column++, place++) {
        const x = origin[0] + column * perColumn[0] + row * perRow[0];
        const y = origin[1] + column * perColumn[1] + row * perRow[1];
        if (x * x + y * y > 1.001 * scan.radius ** 2) continue;
        const [bottom, top] = completeHeights(scan.geometry, scan.helix, x, y).map(
          (z) => (z - lowest) / perSlice - slices.first,
        );
        for (let slice = 0; slice < Math.min(bottom, lengthOf(slices)); slice++) values[slice * area + place] = 0;
        for (let slice = lengthOf(slices) - 1; slice > Math.max(top, -1); slice--) values[slice * area + place] = 0;
      }
    }
  },
);
