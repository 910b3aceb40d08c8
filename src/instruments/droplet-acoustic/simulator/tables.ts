// The field of a flash depends only on the distance from it, and so does the ringing that it causes. Both are tabulated.
import { defineTask, sharedFloats } from '../../../compute/task';
import { bicubic } from '../../../math/interpolation';
import { addScaled } from '../../../math/vectors';
import { InputError } from '../../../model/errors';
import type { Grid, Triple } from '../../../model/grid';
import { distanceBetween, farthestFrom, windowOf } from '../droplet';
import type { DropletControls } from './controls';
import { responseOf, scatterer, trustedShare } from './scattering';
import { type Clock, flashesOf, flashField, paperShape, paperSwell, sampleOver } from './sources';

export const rasterOf = ({ raster, spacing }: DropletControls): Grid => ({
  size: raster,
  spacing: [spacing, spacing, spacing],
  centre: [0, 0, 0],
});

const rowsPerSize = 12;
const mostTicks = 2 ** 15;
const mostRows = 1000;

/** Fine enough for the source, the record and the smallest flash, and long enough for the record. */
export function clockOf(controls: DropletControls): Clock {
  const { sourceDuration, soundSpeed, samples, recordStart } = controls;
  const flashes = flashesOf(controls);
  const step = Math.min(
    sourceDuration / 256,
    windowOf(controls) / (4 * samples),
    ...flashes.map(({ size }) => size / (8 * soundSpeed)),
  );
  const count = Math.ceil(Math.max(recordStart + windowOf(controls), 2 * sourceDuration) / trustedShare / step);
  if (
    count > mostTicks ||
    flashes.some(({ centre, size }) => rowsPerSize * farthestFrom(centre, rasterOf(controls)) > mostRows * size)
  )
    throw new InputError(
      'The scales are too far apart to simulate. Bring the window, the record’s start, the duration and the flashes’ sizes closer.',
    );
  return { step, count };
}

/** Both are [row][tick]. A flash has a row for each distance, from one step below 0; the paper's V has one in all. */
interface Table {
  readonly field: Float32Array;
  readonly ringing: Float32Array;
  readonly flash?: { readonly centre: Triple; readonly rowStep: number };
}

export interface Tables {
  readonly clock: Clock;
  readonly tables: readonly Table[];
  /** The sound that reaches the receiver without the droplet. */
  readonly direct: Float64Array;
}

export const tabulate = defineTask('droplet-acoustic.tabulate', (controls: DropletControls, context): Tables => {
  const clock = clockOf(controls);
  const scatter = scatterer(responseOf(controls), clock, context.throwIfCancelled);
  const tableOf = (rows: number, fieldIn: (row: number) => Float64Array): Table => {
    const table = { field: sharedFloats(rows * clock.count), ringing: sharedFloats(rows * clock.count) };
    for (let row = 0; row < rows; row++) {
      context.throwIfCancelled();
      const field = fieldIn(row);
      table.field.set(field, row * clock.count);
      table.ringing.set(scatter(field), row * clock.count);
    }
    return table;
  };
  const direct = new Float64Array(clock.count);
  const tables = flashesOf(controls).map((flash): Table => {
    const { centre } = flash;
    const rowStep = flash.size / rowsPerSize;
    const rows = Math.ceil(farthestFrom(centre, rasterOf(controls)) / rowStep) + 4;
    addScaled(direct, 1, flashField(flash, distanceBetween(centre, controls.receiver), controls, clock));
    return {
      ...tableOf(rows, (row) => flashField(flash, (row - 1) * rowStep, controls, clock)),
      flash: { centre, rowStep },
    };
  });
  if (controls.object === 'paper') {
    const swell = sampleOver(clock, (time) => paperSwell(time / controls.sourceDuration));
    addScaled(direct, paperShape(controls.receiver), swell);
    tables.push(tableOf(1, () => swell));
  }
  return { clock, tables, direct };
});

/** The field, or the ringing, at a place within the raster, as a function of time. */
export function signalAt(
  { clock, tables }: Tables,
  name: 'field' | 'ringing',
  place: Triple,
): (time: number) => number {
  const terms = tables.map(({ [name]: values, flash }) => ({
    values,
    row: flash ? 1 + distanceBetween(place, flash.centre) / flash.rowStep : 0,
    factor: flash ? 1 : paperShape(place),
  }));
  return (time) =>
    terms.reduce(
      (sum, { values, row, factor }) =>
        sum + factor * bicubic(values, clock.count, values.length / clock.count, time / clock.step, row),
      0,
    );
}
