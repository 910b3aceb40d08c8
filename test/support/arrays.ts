import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { openNpyArray } from '../../src/formats/npy/array';
import { prepareSimulation } from '../../src/instruments/simulation';
import { writeScanAndTruth } from '../../src/workbench/acquire/simulate';
import { scratchFolder, testWork } from './work';

/** Writes a simulated scan of any instrument, and gives its folder and its truth. */
export async function simulatedBy(instrument, controls, work = testWork()) {
  const folder = scratchFolder();
  await writeScanAndTruth(await prepareSimulation(instrument, controls, work), folder, 'Test', work);
  return { folder, truth: await (await openNpyArray(path.join(folder, 'truth.npy'))).read() };
}

/** Writes a scan folder as a lab might: each array a CSV table, given as a list of rows. */
export function tableScan(modality, setup, tables) {
  const folder = scratchFolder();
  const data = {};
  for (const [name, rows] of Object.entries(tables)) {
    data[name] = `${name}.csv`;
    writeFileSync(path.join(folder, data[name]), rows.join('\n'));
  }
  writeFileSync(path.join(folder, 'scan.json'), JSON.stringify({ format: 1, modality, setup, data }));
  return folder;
}
