import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { encode } from 'fast-png';
import { autoWindow } from '../../renderer/viewers/image/picture';
import { withProgress } from '../../src/cli/terminal';
import { withWork } from '../../src/cli/work-options';
import { openScan } from '../../src/formats/open-scan';
import { openVolume } from '../../src/formats/open-volume';
import { emptyRecipe } from '../../src/model/recipe';
import { wholeBox } from '../../src/model/volume';
import { writeSampleScan } from '../../src/workbench/acquire/sample-scan';
import { planReconstruction, reconstruct } from '../../src/workbench/reconstruct';

async function reconstructSample(folder, work) {
  const [scan, result] = [path.join(folder, 'scan'), path.join(folder, 'result.zarr')];
  await withProgress('Scanning the sample', (onProgress) => writeSampleScan(scan, { ...work, onProgress }));
  const plan = await planReconstruction(await openScan({ path: scan }), emptyRecipe, work);
  await withProgress('Reconstructing', (onProgress) => reconstruct(plan, { path: result }, { ...work, onProgress }));
  return openVolume(result);
}

/** The middle slices across z, y and x, side by side on one grey scale, with y and z pointing up. */
async function threeSlices(volume) {
  const box = wholeBox(volume.header.grid);
  const values = await volume.read(box);
  const [low, high] = autoWindow(values);
  const [nx, ny, nz] = box.size;
  const at = (x, y, z) => values[(z * ny + y) * nx + x];
  const slices = [
    [nx, ny, (x, y) => at(x, y, nz >> 1)],
    [nx, nz, (x, z) => at(x, ny >> 1, z)],
    [ny, nz, (y, z) => at(nx >> 1, y, z)],
  ];
  const [width, height] = [2 * nx + ny, Math.max(ny, nz)];
  const data = new Uint8ClampedArray(width * height);
  let left = 0;
  for (const [columns, rows, valueAt] of slices) {
    const bottom = ((height + rows) >> 1) - 1;
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        data[(bottom - row) * width + left + column] = (255 * (valueAt(column, row) - low)) / (high - low);
      }
    }
    left += columns;
  }
  return encode({ width, height, data, channels: 1 });
}

withWork({}, async (work) => {
  const out = path.resolve(process.argv[2] ?? 'demo.png');
  const folder = await mkdtemp(path.join(os.tmpdir(), 'tomodesk-demo-'));
  try {
    await writeFile(out, await threeSlices(await reconstructSample(folder, work)));
    console.log(`Wrote three slices of the sample to ${out}`);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
});
