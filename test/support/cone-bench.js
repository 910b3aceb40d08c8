// One cone-beam scan of the blobs, written for Tomodesk and for plastimatch, at plastimatch's default distances.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { openVolume } from '../../src/formats/open-volume';
import { withSlices } from '../../src/model/grid';
import { timeCommand } from './bench';
import { attenuationAt, blobs, evenAngles, project, relativeError, sampleGrid, writeScan } from './blobs';

const [sourceToAxis, sourceToDetector, fieldMm] = [1000, 1500, 300];
const zoom = 9;
export const largeBlobs = blobs.map(({ centre, sigma, peak }) => ({
  centre: centre.map((x) => x * zoom),
  sigma: sigma * zoom,
  peak: peak / zoom,
}));

export function coneScan(side, views) {
  const pixel = ((fieldMm / side) * sourceToDetector) / sourceToAxis;
  const setup = { beam: 'cone', sourceToAxis, sourceToDetector, pixel: [pixel, pixel] };
  const grid = { size: [side, side, side], spacing: Array(3).fill(fieldMm / side), centre: [0, 0, 0] };
  return { setup, angles: evenAngles(views), rows: side, columns: side, grid, object: largeBlobs };
}

/** Writes the scan under `folder`, and gives the two programs' input folders. */
export async function writeConeScans(folder, scan) {
  const projections = project(scan);
  const ours = await writeScan(path.join(folder, 'scan'), { ...scan, images: { projections } });
  const theirs = path.join(folder, 'plastimatch');
  mkdirSync(theirs);
  const { rows, columns, angles, setup } = scan;
  for (const [view, angle] of angles.entries()) {
    const stem = path.join(theirs, `view${String(view).padStart(4, '0')}`);
    const image = Buffer.from(projections.buffer, 4 * view * rows * columns, 4 * rows * columns);
    writeFileSync(`${stem}.pfm`, Buffer.concat([Buffer.from(`Pf\n${columns} ${rows}\n-1\n`), image]));
    const [cosine, sine] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
    const lines = [
      [(columns - 1) / 2, (rows - 1) / 2],
      [-sine, cosine, 0, 0].map((entry) => entry / setup.pixel[0]),
      [0, 0, 1 / setup.pixel[1], 0],
      [-cosine, -sine, 0, sourceToAxis].map((entry) => entry / sourceToDetector),
      [sourceToAxis],
      [sourceToDetector],
      [-cosine, -sine, 0],
    ];
    writeFileSync(`${stem}.txt`, `${lines.map((line) => line.join(' ')).join('\n')}\n`);
  }
  return { ours, theirs };
}

export function timePlastimatch(input, side, out) {
  const triple = (value) => `${value} ${value} ${value}`;
  return timeCommand('plastimatch', ['fdk', '-I', input, '-O', out, '-r', triple(side), '-z', triple(fieldMm)]);
}

/** The relative error of two slices just above the middle of a result, against the analytic object. */
export async function errorOfResult(location, object = largeBlobs) {
  const volume = await openVolume(location);
  const { grid } = volume.header;
  const first = Math.min(grid.size[2] - 2, Math.round(0.53 * grid.size[2]));
  const values = await volume.read({ start: [0, 0, first], size: [grid.size[0], grid.size[1], 2] });
  return relativeError(
    values,
    sampleGrid(withSlices(grid, { first, end: first + 2 }), (point) => attenuationAt(point, object)),
  );
}
