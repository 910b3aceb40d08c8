// An asymmetric object of Gaussian blobs, whose line integrals are known in closed form. Nothing here comes from the
// product, so it is an independent statement of the geometry in docs/scan-folder.md.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { writeNpy } from '../../src/formats/npy/array';

/** It fits in a cylinder of radius 14 and half-height 9. Lengths are mm, and peaks 1/mm. */
export const blobs = [
  { centre: [5, -3, 1], sigma: 2, peak: 0.05 },
  { centre: [-6, -4, -3], sigma: 1.5, peak: 0.09 },
  { centre: [-2, 7, 4], sigma: 1.6, peak: 0.07 },
  { centre: [1, 1, -1], sigma: 3, peak: 0.02 },
];

export const coneSetup = { beam: 'cone', sourceToAxis: 200, sourceToDetector: 400, pixel: [1, 1] };
export const parallelSetup = { beam: 'parallel', pixel: [0.5, 0.5] };

export const evenAngles = (count, arc = 360, first = 0) =>
  Array.from({ length: count }, (_, i) => first + (arc * i) / count);

export function attenuationAt([x, y, z], object = blobs) {
  const term = ({ centre, sigma, peak }) =>
    peak * Math.exp(-((x - centre[0]) ** 2 + (y - centre[1]) ** 2 + (z - centre[2]) ** 2) / (2 * sigma ** 2));
  return object.reduce((sum, blob) => sum + term(blob), 0);
}

/** The integral along the whole line through `point` in the unit direction `way`. */
function integralAlong(point, way, object) {
  let sum = 0;
  for (const { centre, sigma, peak } of object) {
    const [x, y, z] = [centre[0] - point[0], centre[1] - point[1], centre[2] - point[2]];
    const missSquared = x * x + y * y + z * z - (x * way[0] + y * way[1] + z * way[2]) ** 2;
    sum += peak * sigma * Math.sqrt(2 * Math.PI) * Math.exp(-missSquared / (2 * sigma ** 2));
  }
  return sum;
}

/** A point and a unit direction of the ray to (u, v), at an angle in degrees. */
export function rayTo(setup, angle, u, v) {
  const { beam, detector, sourceToAxis, sourceToDetector, pitch = 0, startZ = 0 } = setup;
  const [cosine, sine] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  const height = startZ + (pitch * angle) / 360;
  if (beam === 'parallel')
    return [
      [-u * sine, u * cosine, v + height],
      [-cosine, -sine, 0],
    ];
  const gamma = u / sourceToDetector;
  const [depth, side] =
    detector === 'curved'
      ? [Math.cos(gamma), Math.sin(gamma)].map((part) => part * sourceToDetector)
      : [sourceToDetector, u];
  const length = Math.hypot(depth, side, v);
  return [
    [sourceToAxis * cosine, sourceToAxis * sine, height],
    [(-depth * cosine - side * sine) / length, (-depth * sine + side * cosine) / length, v / length],
  ];
}

/** Line integrals as [view][row][column]. `integrate(point, way)` can stand in for the blobs. */
export function project({ setup, angles, rows, columns, shifts, object = blobs, integrate }) {
  const { pixel, offset = [0, 0], roll = 0 } = setup;
  const [cosine, sine] = [Math.cos((roll * Math.PI) / 180), Math.sin((roll * Math.PI) / 180)];
  return Float32Array.from({ length: angles.length * rows * columns }, (_, i) => {
    const view = Math.floor(i / (rows * columns));
    const a = ((i % columns) - (columns - 1) / 2) * pixel[0];
    const b = ((Math.floor(i / columns) % rows) - (rows - 1) / 2) * pixel[1];
    const u = offset[0] + (shifts?.[view][0] ?? 0) + a * cosine - b * sine;
    const v = offset[1] + (shifts?.[view][1] ?? 0) + a * sine + b * cosine;
    const [point, way] = rayTo(setup, angles[view], u, v);
    return integrate ? integrate(point, way) : integralAlong(point, way, object);
  });
}

/** Writes a scan folder. `images` may give `projections`, `flats` and `darks`, and `stated` overrides what scan.json says. */
export async function writeScan(folder, scan) {
  const { name = 'Blobs', setup, angles, rows, columns, shifts, grid, stated, images = {} } = scan;
  mkdirSync(folder, { recursive: true });
  const stacks = { ...images, projections: images.projections ?? project(scan) };
  const arrays = Object.entries(stacks).map(([name, values]) => [
    name,
    [values.length / rows / columns, rows, columns],
    values,
  ]);
  arrays.push(['angles', [angles.length], Float64Array.from(angles)]);
  if (shifts) arrays.push(['shifts', [angles.length, 2], Float64Array.from(shifts.flat())]);
  for (const [name, shape, values] of arrays) await writeNpy(path.join(folder, `${name}.npy`), shape, values);
  const data = Object.fromEntries(arrays.map(([name]) => [name, `${name}.npy`]));
  const values = images.flats ? 'counts' : 'lineIntegrals';
  const manifest = { format: 1, name, modality: 'xray', setup: { values, ...setup, ...stated }, grid, data };
  writeFileSync(path.join(folder, 'scan.json'), JSON.stringify(manifest));
  return folder;
}

/** A function of position at each sample of a grid, as [z][y][x]. */
export function sampleGrid({ size, spacing, centre, rotation = 0 }, valueAt = attenuationAt) {
  const [cosine, sine] = [Math.cos((rotation * Math.PI) / 180), Math.sin((rotation * Math.PI) / 180)];
  return Float32Array.from({ length: size[0] * size[1] * (size[2] ?? 1) }, (_, i) => {
    const index = [i % size[0], Math.floor(i / size[0]) % size[1], Math.floor(i / size[0] / size[1])];
    const [x, y, z = 0] = size.map((count, axis) => (index[axis] - (count - 1) / 2) * spacing[axis]);
    return valueAt([centre[0] + x * cosine - y * sine, centre[1] + x * sine + y * cosine, (centre[2] ?? 0) + z]);
  });
}

/** |values − truth| / |truth|. */
export function relativeError(values, truth) {
  if (values.length !== truth.length) throw new Error(`${values.length} values, but ${truth.length} expected`);
  const squares = (term) => truth.reduce((sum, value, i) => sum + term(value, i) ** 2, 0);
  return Math.sqrt(squares((value, i) => values[i] - value) / squares((value) => value));
}
