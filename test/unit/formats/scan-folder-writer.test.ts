import { appendFileSync, closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { encodeNpyHeader } from '../../../src/formats/npy/header';
import { openScan } from '../../../src/formats/open-scan';
import { ScanFolderWriter } from '../../../src/formats/scan-folder-writer';
import { scratchFolder } from '../../support/work';

const description = { name: 'Growing', modality: 'xray', setup: { beam: 'parallel' }, frames: 30 };
const frame = (view) => ({
  projections: { shape: [2, 3], values: new Uint16Array(6).fill(view) },
  angles: { shape: [], values: Float64Array.of(6 * view) },
});

test('at every moment the folder opens with whole frames, and at the end as a plain scan', async () => {
  const folder = scratchFolder();
  const writer = await ScanFolderWriter.create(folder, description, {});
  for (let view = 0; view < 30; view++) {
    await writer.append(frame(view));
    const { projections, angles } = await openScan({ path: folder });
    const last = projections.count - 1;
    expect(last).toBeLessThanOrEqual(view);
    expect([angles.at(-1), ...(await projections.read(last, { first: 1, end: 2 }))]).toEqual([
      6 * last,
      last,
      last,
      last,
    ]);
  }
  await writer.close();
  expect((await openScan({ path: folder })).projections.count).toBe(30);
  expect(JSON.parse(readFileSync(path.join(folder, 'scan.json'), 'utf8'))).not.toHaveProperty('recording');
});

test('a crash in the middle of a frame, or between two headers, costs only that frame', async () => {
  const folder = scratchFolder();
  const writer = await ScanFolderWriter.create(folder, description, {});
  for (const view of [0, 1, 2]) await writer.append(frame(view));
  await writer.close();
  appendFileSync(path.join(folder, 'projections.npy'), new Uint8Array(5));
  const angles = openSync(path.join(folder, 'angles.npy'), 'r+');
  writeSync(angles, encodeNpyHeader([2], 'float64'));
  closeSync(angles);
  const scan = await openScan({ path: folder });
  expect(scan).toMatchObject({ projections: { count: 2 }, angles: [0, 6], plannedFrames: 30 });
});

test('a single shot gains no axis of frames', async () => {
  const folder = scratchFolder();
  const writer = await ScanFolderWriter.create(
    folder,
    { ...description, modality: 'ring', frames: 1, isSingleShot: true },
    {},
  );
  await writer.append({ chords: { shape: [3], values: Float32Array.of(1, 2, 3) } });
  await writer.close();
  const { chords } = (await openScan({ path: folder })).arrays;
  expect([chords.shape, await chords.read()]).toEqual([[3], Float64Array.of(1, 2, 3)]);
});

test('no file is replaced', async () => {
  const folder = scratchFolder();
  const flats = { shape: [1, 1, 1], values: Uint16Array.of(9) };
  await ScanFolderWriter.create(folder, description, { flats });
  await expect(ScanFolderWriter.create(folder, description, { flats })).rejects.toThrow('EEXIST');
});
