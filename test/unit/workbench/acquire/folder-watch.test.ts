import { appendFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { ScanFolderWriter } from '../../../../src/formats/scan-folder-writer';
import { openWorkbench } from '../../../../src/workbench/workbench';
import { encodeTiff } from '../../../support/exports/tiff';
import { scratchFolder, testWork } from '../../../support/work';

const eventually = (read) => expect.poll(read, { interval: 20, timeout: 60_000 });
const image = (value) => Buffer.from(encodeTiff([new Uint16Array(32).fill(value)], 8));

async function watching(rules, settings = {}) {
  const workbench = await openWorkbench({ home: scratchFolder(), resources: testWork() });
  const folder = scratchFolder();
  onTestFinished(() => workbench.close());
  await workbench.scanners.startWatch({ folder, quietSeconds: 1, ...rules }, { format: 1, settings });
  const results = async () => (await workbench.library.list()).datasets.filter(({ kind }) => kind === 'volume');
  return { scanners: workbench.scanners, folder, results };
}

test('a series is shown as it arrives, waited for while a file is half written, and then reconstructed', async () => {
  const settings = { angles: { first: 0, step: 30 }, centre: 3.5, grid: { size: [5, 5, 2] } };
  const { scanners, folder, results } = await watching({ views: 6, quietSeconds: 3 }, settings);
  const file = (view) => path.join(folder, `view_${view}.tif`);
  for (const flat of [0, 1, 2, 3, 4, 5, 6]) writeFileSync(path.join(folder, `flat_${flat}.tif`), image(2000));
  for (const view of [0, 1, 2, 3, 4]) writeFileSync(file(view), image(1000 + view));
  writeFileSync(file(5), image(1005).subarray(0, 60));
  await eventually(() => scanners.watchStatus.arrived).toBe(5);
  expect(scanners.watch.live.snapshot().frame.values).toEqual(new Float32Array(32).fill(1004));

  await eventually(() => scanners.watchStatus.waitingFor).toContain('view_5.tif');
  expect(scanners.watchStatus).toMatchObject({ state: 'watching', arrived: 5 });
  appendFileSync(file(5), image(1005).subarray(60));
  await eventually(results).toMatchObject([{ summary: '5 × 5 × 2' }]);
  const sinogram = scanners.watch.live.snapshot().history.values;
  expect(sinogram.filter((_, i) => i % 8 === 0)).toEqual(Float32Array.of(1000, 1001, 1002, 1003, 1004, 1005));
});

test('a scanner that pauses is not taken for finished while views are missing', async () => {
  const { scanners, folder } = await watching({ views: 6 });
  for (const view of [0, 1, 2]) writeFileSync(path.join(folder, `view_${view}.tif`), image(1000));
  await eventually(() => scanners.watchStatus.waitingFor).toBe('The folder has 3 of 6 views.');
  await expect(scanners.startWatch({ folder, quietSeconds: 1 })).rejects.toThrow('being watched already');
});

test('a scan folder that is being recorded is complete with its last frame, however long it pauses', async () => {
  const { scanners, folder, results } = await watching({});
  const setup = { beam: 'parallel', pixel: [1, 1], values: 'lineIntegrals' };
  const writer = await ScanFolderWriter.create(folder, { name: 'Live', modality: 'xray', setup, frames: 3 }, {});
  const append = (angle) =>
    writer.append({
      projections: { shape: [1, 8], values: new Float32Array(8).fill(0.5) },
      angles: { shape: [], values: Float64Array.of(angle) },
    });
  await append(0);
  await append(60);
  await eventually(() => scanners.watchStatus).toMatchObject({ arrived: 2, planned: 3 });
  await sleep(1200);
  expect(scanners.watchStatus.state).toBe('watching');
  await append(120);
  await writer.close();
  await eventually(results).toHaveLength(1);
});
