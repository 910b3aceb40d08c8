import { encodeTiff } from './tiff';

/** Two unequal balls, placed so that no mirror image or turn maps one onto either. */
export const balls = [
  { centre: [3.5, -2, 2], radius: 2.4, attenuation: 0.05 },
  { centre: [-2.5, -3.5, -2], radius: 2, attenuation: 0.1 },
];

export const bench = { toAxis: 40, toDetector: 100, pixel: 0.8, columns: 56, rows: 44, views: 60, step: 6, air: 50000 };

const radians = (degrees) => (degrees * Math.PI) / 180;

/** A point of the view at an angle, from its parts along u, v and w. */
export function pointAt(angle, u, v, w) {
  const [cos, sin] = [Math.cos(radians(angle)), Math.sin(radians(angle))];
  return [w * cos - u * sin, w * sin + u * cos, v];
}

export function rolled([u, v], degrees) {
  const [cos, sin] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  return [u * cos - v * sin, u * sin + v * cos];
}

/** The upright image of most scanners: u runs to the right, and v up. */
export const upright = (right, down) => [right, -down];

/**
 * The exact line integrals of one stored image. `place` gives a pixel's u and v from its millimetres right of and below
 * the image's middle, which is where a vendor's orientation and offsets go.
 */
export function lineIntegrals(angle, place = upright, { height = 0, parallel = false, ...changes } = {}) {
  const { toAxis, toDetector, pixel, columns, rows } = { ...bench, ...changes };
  return Float32Array.from({ length: rows * columns }, (_, i) => {
    const [u, v] = place(
      ((i % columns) - (columns - 1) / 2) * pixel,
      (Math.floor(i / columns) - (rows - 1) / 2) * pixel,
    );
    const source = parallel ? pointAt(angle, u, v, toAxis) : pointAt(angle, 0, height, toAxis);
    const ray = pointAt(angle, u, v + height, toAxis - toDetector).map((end, axis) => end - source[axis]);
    return balls.reduce((sum, { centre, radius, attenuation }) => {
      const toCentre = centre.map((position, axis) => position - source[axis]);
      const along = toCentre.reduce((total, part, axis) => total + part * ray[axis], 0) / Math.hypot(...ray);
      return sum + 2 * attenuation * Math.sqrt(Math.max(0, radius ** 2 - Math.hypot(...toCentre) ** 2 + along ** 2));
    }, 0);
  });
}

/** An uneven detector, for exports that come with flats and darks. */
const gain = (pixel) => 0.6 + 0.1 * ((7 * pixel) % 5);
const darkLevel = (pixel) => 900 + 400 * (pixel % 3);
const pixels = { length: bench.rows * bench.columns };

export const counts = (integrals) => Uint16Array.from(integrals, (value) => Math.round(bench.air * Math.exp(-value)));
export const rawCounts = (integrals, dark = darkLevel) =>
  counts(integrals).map((count, pixel) => count * gain(pixel) + dark(pixel));
export const flatFrame = (dark = darkLevel) => rawCounts(new Float32Array(pixels.length), dark);
export const darkFrame = () => Uint16Array.from(pixels, (_, pixel) => darkLevel(pixel));
export const tiff = (image, columns = bench.columns) => encodeTiff([image], columns);

export const forViews = (make, count = bench.views) => Array.from({ length: count }, (_, view) => make(view));

/** Files for `writeFiles`. The run of `#` in the pattern takes each number. */
export function numbered(pattern, first, contents) {
  const name = (number) => pattern.replace(/#+/, (marks) => String(number).padStart(marks.length, '0'));
  return Object.fromEntries(contents.map((content, index) => [name(first + index), content]));
}

export const voxel = (bench.pixel * bench.toAxis) / bench.toDetector;
export const corrected = (angle, place, changes) => tiff(counts(lineIntegrals(angle, place, changes)));
/** Measured angles are never quite even. */
export const uneven = (view) => bench.step * view + 1.5 * Math.sin(view);
export const wobble = (view) => [3 * Math.sin(view), 2 * Math.cos(2 * view)];
