// A parallel-beam scan of a few slices with sharp edges, as synchrotrons make them.
import { openVolume } from '../../src/formats/open-volume';
import { evenAngles, writeScan } from './blobs';

/** In shares of the field's radius. Each disc adds its attenuation, and the small ones drift from slice to slice. */
const discs = [
  { x: 0.02, y: -0.01, radius: 0.9, value: 1 },
  { x: 0.3, y: 0.2, radius: 0.25, value: 0.5 },
  { x: -0.4, y: 0.1, radius: 0.12, value: -1 },
  { x: 0.1, y: -0.55, radius: 0.03, value: 2 },
  { x: -0.2, y: -0.3, radius: 0.005, value: 3 },
];

/** Writes the line integrals of the discs, in a field of radius 1 mm. */
export function writeParallelScan(folder, { columns, rows, views }) {
  const angles = evenAngles(views, 180);
  const pixel = 2 / columns;
  const projections = new Float32Array(views * rows * columns);
  for (let line = 0; line < views * rows; line++) {
    const angle = (angles[Math.floor(line / rows)] * Math.PI) / 180;
    for (const [index, { x, y, radius, value }] of discs.entries()) {
      const middle = y * Math.cos(angle) - (x + (0.01 * index * (line % rows)) / rows) * Math.sin(angle);
      for (let column = 0; column < columns; column++) {
        const miss = (column - (columns - 1) / 2) * pixel - middle;
        if (Math.abs(miss) < radius)
          projections[line * columns + column] += 2 * value * Math.sqrt(radius ** 2 - miss ** 2);
      }
    }
  }
  const setup = { beam: 'parallel', pixel: [pixel, pixel] };
  return writeScan(folder, { setup, angles, rows, columns, images: { projections } });
}

/** The voxels of a result's middle slice that lie inside the largest disc. */
export async function insideObject(location) {
  const volume = await openVolume(location);
  const [side, , depth] = volume.header.grid.size;
  const values = await volume.read({ start: [0, 0, depth >> 1], size: [side, side, 1] });
  return values.filter((_, i) => Math.hypot((i % side) - side / 2, Math.floor(i / side) - side / 2) < 0.43 * side);
}
