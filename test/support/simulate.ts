import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { openNpyArray } from '../../src/formats/npy/array';
import { prepareSimulation } from '../../src/instruments/simulation';
import { xray } from '../../src/instruments/xray/instrument';
import { writeScanAndTruth } from '../../src/workbench/acquire/simulate';
import { scratchFolder, testWork } from './work';

/** A detector with no noise, blur or pattern, that gives 60 000 counts in an open parallel beam at 1 mm pixels. */
export const idealMachine = {
  beam: 'parallel',
  source: 'monochromatic',
  flux: 60_000,
  exposure: 1,
  pixel: 1,
  gain: 1,
  noise: false,
  darkLevel: 0,
  gainSpread: 0,
  blur: 0,
  flats: 1,
};

export const simulation = (controls, work = testWork()) => prepareSimulation(xray, controls, work);

export async function viewOf(controls, view = 0) {
  return (await (await simulation(controls)).expose(view, testWork())).projections.values;
}

/** Writes a simulated X-ray scan, and gives its folder and its truth. */
export async function simulated(controls, work = testWork()) {
  const folder = scratchFolder();
  await writeScanAndTruth(await simulation(controls, work), folder, 'Test', work);
  return { folder, truth: await (await openNpyArray(path.join(folder, 'truth.npy'))).read() };
}

export function objectFile(pieces, format = 1) {
  const file = path.join(scratchFolder(), 'object.json');
  writeFileSync(file, JSON.stringify({ format, pieces }));
  return file;
}

export const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function varianceOf(values) {
  const mean = meanOf(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
}
