import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { previewSlice } from '../../../src/workbench/preview';
import { attenuationAt, blobs, coneSetup, evenAngles, relativeError, sampleGrid, writeScan } from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { scratchFolder, testWork } from '../../support/work';

const moved = (object, step) =>
  object.map((blob) => ({ ...blob, centre: blob.centre.map((place, axis) => place + step[axis]) }));
const tall = [0, 7, 14, 21, 28].flatMap((z, level) => moved(blobs, [(level % 2) - 0.5, 0, z]));

/** Each part is `[its true height, its stated height, a sideways slip of the object]`. */
async function writeStack(parts) {
  const folder = scratchFolder();
  for (const [index, [startZ, , slip = 0]] of parts.entries()) {
    const scan = {
      setup: { ...coneSetup, startZ },
      angles: evenAngles(72),
      rows: 48,
      columns: 64,
      object: moved(tall, [slip, 0, 0]),
    };
    await writeScan(path.join(folder, `part ${index}`), { ...scan, stated: { startZ: 0 } });
  }
  const listed = parts.map(([, startZ], index) => ({ path: `part ${index}`, startZ }));
  writeFileSync(path.join(folder, 'stack.json'), JSON.stringify({ format: 1, parts: listed }));
  return folder;
}

test('three parts with wrongly stated heights become one volume with no seam', async () => {
  const work = testWork();
  const folder = await writeStack([
    [28.4, 27, -0.4],
    [0, 0],
    [14.7, 15.8, 0.6],
  ]);
  const { values, grid, found, warnings, plan } = await reconstructed(folder, { stitch: true }, { work });
  expect(warnings).toEqual([]);
  const shifts = [
    [0, 0, 0],
    [0.6, 0, 1.1],
    [-0.4, 0, -1.4],
  ];
  expect(found.parts.map((part) => part.shift)).toEqual(
    shifts.map((shift) => shift.map((length) => expect.closeTo(length, 1))),
  );

  const truth = sampleGrid(grid, (point) => attenuationAt(point, tall));
  const sliceOf = (volume, slice) => volume.subarray(slice * 64 * 64, (slice + 1) * 64 * 64);
  expect(grid.size).toEqual([64, 64, 105]);
  for (let slice = 20; slice < 85; slice++)
    expect(relativeError(sliceOf(values, slice), sliceOf(truth, slice))).toBeLessThan(0.06);
  expect(relativeError((await previewSlice(plan, { slice: 38 }, work)).values, sliceOf(values, 38))).toBeLessThan(1e-4);
});

test('a gap between parts is named, and parts with one height are refused', async () => {
  const apart = await reconstructed(
    await writeStack([
      [0, 0],
      [27, 27],
    ]),
    { stitch: true, grid: { size: [8, 8, 100] } },
  );
  expect(apart.warnings.join()).toMatch(/Parts 1 and 2 have a gap/);
  expect(apart.values.every(Number.isFinite)).toBe(true);
  await expect(
    reconstructed(
      await writeStack([
        [0, 0],
        [14, 0],
      ]),
      { stitch: true },
    ),
  ).rejects.toThrow(/same height/);
});
