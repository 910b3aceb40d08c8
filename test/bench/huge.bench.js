// A volume of more than 2³¹ voxels, as OME-Zarr and as one file. It is checked beyond that voxel, and needs 11 GB of disk.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { openVolume } from '../../src/formats/open-volume';
import { sizeOf, withSlices } from '../../src/model/grid';
import { benchFolder, report, timeTomodesk } from '../support/bench';
import { attenuationAt, evenAngles, relativeError, sampleGrid, writeScan } from '../support/blobs';

const grid = { size: [1024, 1024, 2112], spacing: [0.03, 0.03, 0.03], centre: [0, 0, 0] };
const checked = { first: 2090, end: 2091 };
const object = [{ centre: [3, -2, 30.5], sigma: 3, peak: 0.05 }];
const setup = { beam: 'parallel', pixel: [0.25, 0.25] };
const folder = benchFolder();
const scan = await writeScan(path.join(folder, 'scan'), {
  setup,
  angles: evenAngles(24, 180),
  rows: 260,
  columns: 180,
  grid,
  object,
});
const truth = sampleGrid(withSlices(grid, checked), (point) => attenuationAt(point, object));

for (const name of ['result.zarr', 'result.npy']) {
  const out = path.join(folder, name);
  const { seconds } = timeTomodesk(['reconstruct', scan, '--threads', 2, '--memory', '1G', '--out', out]);
  const [width, height] = sizeOf(grid);
  const values = await (await openVolume(out)).read({ start: [0, 0, checked.first], size: [width, height, 1] });
  rmSync(out, { recursive: true });
  report(`${name}, seconds`, seconds);
  report(`${name}, error of slice ${checked.first}, %`, 100 * relativeError(values, truth), { atMost: 1 });
}
