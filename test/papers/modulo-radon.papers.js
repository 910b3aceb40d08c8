// Beckmann, Bhandari and Iske, "Fourier-Domain Inversion for the Modulo Radon Transform". Lengths are in the paper's unit.

import { partsOf } from '../../src/instruments/modulo-xray/simulator/objects';
import { drawParts } from '../../src/instruments/shared/ellipsoids';
import { standardDeviation } from '../../src/math/summaries';
import { reconstructScan, simulateScan } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';
import { structuralSimilarity } from '../support/similarity.js';

const side = 512;
const grid = { size: [side, side], spacing: [2 / side, 2 / side], centre: [0, 0] };
const phantom = drawParts.run(
  { parts: partsOf({ object: 'shepp-logan', radius: 1 }), grid },
  { throwIfCancelled() {} },
);
const scanWith = (half, controls) =>
  simulateScan('modulo-xray', { radius: 1, bandwidth: 180, columns: 2 * half + 1, ...controls });
const sliceOf = (scan, settings, method) => reconstructScan(scan, { 'grid.size': grid.size, ...settings }, method);
const scoreOf = async (...run) => structuralSimilarity(await sliceOf(...run), phantom, side);
const plain = { converter: 'full-range', converterNoise: 0 };

const rows = [['FBP of clean data', 0.896, await scoreOf(scanWith(171, plain), { unfolding: 'none' })]];
for (const [half, controls, paper] of [
  [171, {}, [0.89, 0.89, 0.87]],
  [85, {}, ['fails', 0.82, 0.79]],
  [100, { signalNoise: 0.025, converterNoise: 0.025 }, ['fails', 0.78, 0.78]],
  [712, { signalNoise: 0.08, converterNoise: 0.1 }, [undefined, 0.72, 0.73]],
  [821, { threshold: 0.025, converterNoise: 0.1, outliers: 30 }, ['fails', 0.77, 0.78]],
]) {
  const scan = scanWith(half, controls);
  rows.push([`K = ${half}, US-FBP`, paper[0], await scoreOf(scan, { unfolding: 'unlimited' })]);
  rows.push([`K = ${half}, OMP-FBP`, paper[1], await scoreOf(scan, {})]);
  rows.push([`K = ${half}, OMP-NFFT`, paper[2], await scoreOf(scan, {}, 'modulo-fourier')]);
}
printComparison('SSIM against the head', rows);

const bullsEye = (controls, settings) =>
  sliceOf(scanWith(600, { object: 'bulls-eye', threshold: 0.125, ...plain, ...controls }), settings);
const exact = await bullsEye({}, { unfolding: 'none' });
const noiseOf = (slice) => standardDeviation(slice.map((value, pixel) => value - exact[pixel]));
const ordinary = noiseOf(await bullsEye({ bits: 6.4 }, { unfolding: 'none' }));
const gainWith = async (settings) =>
  20 * Math.log10(ordinary / noiseOf(await bullsEye({ bits: 6.4, converter: 'folding' }, settings)));
printComparison('Bull’s eye at 6.4 bits', [
  ['noise floor lowered by folding, in dB', 'about 12', await gainWith({})],
  ['the same with `snap`', undefined, await gainWith({ snap: true })],
]);
