import path from 'node:path';
import { openVolume } from '../../src/formats/open-volume';
import { createZarrVolume } from '../../src/formats/zarr/writer';
import { positionAt, sizeOf } from '../../src/model/grid';
import { layerCount } from '../../src/model/volume';

export function headerOf({ size, spacing = size.map(() => 1), centre = size.map(() => 0), ...rest }) {
  return { grid: { size, spacing, centre }, lengthUnit: 'mm', quantity: 'Attenuation', valueUnit: '1/mm', ...rest };
}

/** The values of `valueAt(x, y, z, layer)` at the true positions of a grid's voxels. */
export function sampleOn(grid, valueAt, layer = 0) {
  const [xs, ys, zs] = sizeOf(grid).map((length, axis) => Array.from({ length }, (_, i) => positionAt(grid, axis, i)));
  const values = new Float32Array(xs.length * ys.length * zs.length);
  let i = 0;
  for (const z of zs) for (const y of ys) for (const x of xs) values[i++] = valueAt(x, y, z, layer);
  return values;
}

let count = 0;

/** Writes an analytic object as a result in a folder, and opens it. */
export async function writeVolume(folder, work, { name = `volume-${count++}`, ...description }, valueAt) {
  const [header, location] = [headerOf(description), path.join(folder, `${name}.zarr`)];
  const writer = await createZarrVolume(location, header, work);
  for (let layer = 0; layer < layerCount(header); layer++) {
    await writer.write({ firstSlice: 0, layer, values: sampleOn(header.grid, valueAt, layer) });
  }
  await writer.finish();
  return openVolume(location);
}

/** The share of a normal distribution below z (Abramowitz and Stegun 7.1.26, good to 1e-7). */
export function normalBelow(z) {
  const t = 1 / (1 + (0.3275911 * Math.abs(z)) / Math.SQRT2);
  const series = t * (0.254829592 + t * (-0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429))));
  const tail = (series * Math.exp((-z * z) / 2)) / 2;
  return z < 0 ? tail : 1 - tail;
}

/** A ball of value 1 after a Gaussian blur, exactly, at a distance from its centre. */
export function blurredBall(distance, radius, sigma) {
  if (distance > radius + 6 * sigma) return 0;
  const r = Math.max(distance, 1e-3 * sigma);
  const [near, far] = [(radius - r) / sigma, (radius + r) / sigma];
  const bell = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  return normalBelow(near) - normalBelow(-far) - (sigma / r) * (bell(near) - bell(far));
}
