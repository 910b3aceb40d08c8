import { expect, test } from 'vitest';
import { coneSetup, evenAngles, relativeError, sampleGrid, writeScan } from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { scratchFolder } from '../../support/work';

const parallel = { beam: 'parallel', pixel: [0.01, 0.01] };
/** A strip of voxels as fine as the pixels, through the whole field and one blob. */
const grid = { size: [3800, 3, 3], spacing: [0.01, 0.01, 0.01], centre: [0, -3, 0] };

test.each([
  ['fbp', 'cone', { ...coneSetup, pixel: [0.02, 0.02] }, evenAngles(70)],
  ['fbp', 'parallel', parallel, evenAngles(48, 180)],
  ['gridrec', 'parallel', parallel, evenAngles(48, 180)],
])('%s takes a %s beam on 4100 columns', async (method, _beam, setup, angles) => {
  const folder = await writeScan(scratchFolder(), { setup, angles, rows: 4, columns: 4100, grid });
  expect(relativeError((await reconstructed(folder, {}, { method })).values, sampleGrid(grid))).toBeLessThan(0.01);
});
