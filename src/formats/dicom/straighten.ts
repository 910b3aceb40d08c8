import { dot, perAxis, subtract } from '../../analysis/vectors';
import { InputError } from '../../model/errors';
import type { ImageStack } from '../../model/scan';
import { checkStackSize, type ImageSize } from '../images/stack';
import { type Placement, walk } from '../volumes/placement';
import type { DicomImage } from './image';

/** Positions are written with few digits. Errors below these shares of a pixel and of a step are taken for rounding. */
const [pixelSlack, stepSlack] = [0.02, 0.05];

/**
 * Puts the images of a series on a rectangular grid, whose slices follow along their normal.
 *
 * A tilted gantry shifts each image within its plane. It is shifted back by linear interpolation, on a grid that is
 * wide enough for all. Unevenly spaced images are interpolated to their usual step.
 */
export function straighten(series: readonly DicomImage[]): Placement & { slices: ImageStack; warnings: string[] } {
  const { directions, spacing: pixel } = series[0];
  const images = [...series].sort((a, b) => dot(subtract(a.position, b.position), directions[2]));
  const offsets = images.map(({ position }) =>
    perAxis((axis) => dot(subtract(position, images[0].position), directions[axis])),
  );
  const heights = offsets.map((offset) => offset[2]);
  const { count, step, isEven } = stepsOf(images, heights);
  const [xs, ys] = [0, 1].map((axis) => shiftsOf(offsets.map((offset) => offset[axis] / pixel[axis])));
  const size = { count, columns: images[0].columns + xs.extra, rows: images[0].rows + ys.extra };
  checkStackSize(images[0].file, size);
  const isSheared = xs.extra + ys.extra > 0;

  const imageAt = async (index: number) => {
    const values = await images[index].read();
    return isSheared ? shifted(values, images[index], size, xs.shifts[index], ys.shifts[index]) : values;
  };
  const sliceAt = async (slice: number) => {
    if (isEven) return imageAt(slice);
    const above = heights.findIndex((height, index) => height > slice * step || index === heights.length - 1);
    const share = (slice * step - heights[above - 1]) / (heights[above] - heights[above - 1]);
    const [lower, upper] = [await imageAt(above - 1), await imageAt(above)];
    return lower.map((value, i) => value + share * (upper[i] - value));
  };
  const [x, y, z] = offsets[offsets.length - 1];
  const tilt = ((Math.atan2(Math.hypot(x, y), z) * 180) / Math.PI).toFixed(1);
  return {
    slices: {
      ...size,
      read: async (slice, { first, end }) => (await sliceAt(slice)).subarray(first * size.columns, end * size.columns),
    },
    origin: walk(images[0].position, directions, [xs.least * pixel[0], ys.least * pixel[1], 0]),
    spacing: [pixel[0], pixel[1], step],
    directions,
    warnings: [
      ...(isSheared
        ? [
            `The gantry was tilted by ${tilt}°. The slices are shifted back onto a rectangular grid, by linear interpolation.`,
          ]
        : []),
      ...(isEven
        ? []
        : [
            `The slices are unevenly spaced, or some are missing. They are interpolated to a step of ${step.toPrecision(4)} mm.`,
          ]),
    ],
  };
}

function stepsOf(images: readonly DicomImage[], heights: readonly number[]) {
  if (images.length === 1) return { count: 1, step: images[0].spacing[2], isEven: true };
  const gaps = heights.slice(1).map((height, index) => height - heights[index]);
  const usual = [...gaps].sort((a, b) => a - b)[(gaps.length - 1) >> 1];
  const twin = gaps.findIndex((gap) => !(gap > usual * 1e-3));
  if (twin >= 0) {
    throw new InputError(
      `${images[twin].file} and ${images[twin + 1].file} lie at the same place. Keep one of each slice in the folder.`,
    );
  }
  const length = heights[gaps.length];
  const mean = length / gaps.length;
  const isEven = heights.every((height, index) => Math.abs(height - index * mean) <= stepSlack * mean);
  return isEven
    ? { count: images.length, step: mean, isEven }
    : { count: Math.floor(length / usual + stepSlack) + 1, step: usual, isEven };
}

/** Where each image starts on a grid that holds them all, in pixels, and how many more pixels that grid needs. */
function shiftsOf(offsets: readonly number[]) {
  const first = offsets.reduce((a, b) => Math.min(a, b));
  const span = offsets.reduce((a, b) => Math.max(a, b)) - first;
  if (span <= pixelSlack) return { least: 0, extra: 0, shifts: offsets.map(() => 0) };
  const least = Math.floor(first + pixelSlack);
  return {
    least,
    extra: Math.ceil(first + span - least - pixelSlack),
    shifts: offsets.map((offset) => offset - least),
  };
}

/** What the image does not cover takes its lowest value, which is air. */
function shifted(values: Float32Array, from: ImageSize, to: ImageSize, dx: number, dy: number): Float32Array {
  const air = values.reduce((a, b) => Math.min(a, b));
  const at = (x: number, y: number) =>
    x >= 0 && y >= 0 && x < from.columns && y < from.rows ? values[y * from.columns + x] : air;
  const [wholeX, wholeY] = [Math.floor(dx), Math.floor(dy)];
  const [partX, partY] = [dx - wholeX, dy - wholeY];
  const inRow = (x: number, y: number) => (1 - partX) * at(x, y) + partX * at(x - 1, y);
  const result = new Float32Array(to.columns * to.rows);
  for (let y = 0; y < to.rows; y++) {
    for (let x = 0; x < to.columns; x++) {
      result[y * to.columns + x] =
        (1 - partY) * inRow(x - wholeX, y - wholeY) + partY * inRow(x - wholeX, y - wholeY - 1);
    }
  }
  return result;
}
