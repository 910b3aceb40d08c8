import { defineTask } from '../../compute/task';
import { findShift } from '../../math/registration';
import { roundTo } from '../../math/scalar';
import { lengthOf } from '../../model/range';
import { binBand } from '../band';
import { coverageOf, wrapAngle } from '../coverage';
import { type Geometry, type Pair, pixelStep, radians, shiftOf } from '../geometry';
import type { Correction } from '../views/correction';
import { mapViews } from '../views/view-source';

const comparedSide = 384;
/** The largest drift that is looked for, as a share of the view's side. */
const largestDrift = 0.08;

/** Whether the last view repeats the first, closely enough that the object's turning does not pass for a drift. */
export function endsWithRepeat({ angles, pitch, columns }: Geometry): boolean {
  const miss = Math.abs(wrapAngle(angles[angles.length - 1] - angles[0] + Math.PI) - Math.PI);
  const tolerance = Math.min(0.5 / columns, radians(90) / angles.length);
  return pitch === 0 && angles.length > 3 && miss < tolerance && coverageOf(angles).closed;
}

/** The columns and rows by which the last view has moved from the first, beyond what the scan's own shifts explain. */
export const measureDrift = defineTask(
  'xray.drift',
  async ({ correction, geometry }: { correction: Correction; geometry: Geometry }, context): Promise<Pair> => {
    const binning: Pair = [Math.ceil(geometry.columns / comparedSide), Math.ceil(geometry.rows / comparedSide)];
    const views = [0, geometry.angles.length - 1];
    const [first, last] = await mapViews({ kind: 'scan', correction }, context, views, async (read) => {
      const { values, columns, rows } = binBand(
        await read({ first: 0, end: geometry.rows - (geometry.rows % binning[1]) }),
        binning,
      );
      return { values, size: [columns, lengthOf(rows), 1] as const };
    });
    const moved = findShift(first, last, [largestDrift * first.size[0], largestDrift * first.size[1], 0]);
    const stated = (axis: number) =>
      (shiftOf(geometry, views[0])[axis] - shiftOf(geometry, views[1])[axis]) / geometry.pixel[axis];
    return [roundTo(moved[0] * binning[0] - stated(0), 2), roundTo(moved[1] * binning[1] - stated(1), 2)];
  },
);

/** The geometry with a drift of the image spread evenly over the views. An image that moves right is a detector that moves left. */
export function withDrift(geometry: Geometry, [columns, rows]: Pair): Geometry {
  const last = Math.max(1, geometry.angles.length - 1);
  const shifts = geometry.angles.map((_, view): Pair => {
    const [stated, step] = [
      shiftOf(geometry, view),
      pixelStep(geometry, (columns * view) / last, (rows * view) / last),
    ];
    return [stated[0] - step[0], stated[1] - step[1]];
  });
  return { ...geometry, shifts };
}
