// Yang and Yang (2021), section 4: the tank [−1, 1]², here with 80 transducers in place of 200.
import { StageCache } from '../../src/compute/stage-cache';
import { openScan } from '../../src/formats/open-scan';
import { connectingEntry, connectingOf } from '../../src/instruments/acoustic-boundary/connecting';
import { readEchoes } from '../../src/instruments/acoustic-boundary/echoes';
import { exactMoments, harmonicsOf, speedFromMoments } from '../../src/instruments/acoustic-boundary/harmonics';
import { tankControls } from '../../src/instruments/acoustic-boundary/simulator/controls';
import { speedOf } from '../../src/instruments/acoustic-boundary/simulator/phantoms';
import { tankGrid } from '../../src/instruments/acoustic-boundary/tank';
import { sampleMap } from '../../src/instruments/shared/plane-maps';
import { percentError, reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const machine = {
  width: 2,
  height: 2,
  alongWidth: 20,
  alongHeight: 20,
  speed: 1,
  timeStep: 0.07,
  recordSteps: 80,
  noise: 0,
};
const long = { recordSteps: 114 };
const scanOf = (object, controls) => simulateScan('acoustic-boundary', { ...machine, object, ...controls });
const resultOf = (scan, settings) => reconstructScan(scan, { harmonics: 'paper', ...settings });
const error = async (scan, settings) => percentError(await resultOf(scan, settings), await truthOf(scan));

function projectionOf(object, poleCount) {
  const tank = { centre: [0, 0], extent: [2, 2] };
  const harmonics = harmonicsOf(tank, { harmonics: 'paper', poleCount, grading: 0.5 });
  const moments = exactMoments(harmonics, speedOf({ controls: tankControls.parse({ ...machine, object }) }));
  return sampleMap(tankGrid(tank), speedFromMoments(harmonics, moments, 5e-4));
}

async function matrixOfScan(path) {
  const connecting = connectingOf(await readEchoes(await openScan({ path }), machine, { cache: new StageCache(0) }));
  const { steps, sources } = connecting;
  const size = steps * sources;
  const split = (index) => [Math.floor(index / sources), index % sources];
  return new Float32Array(size ** 2).map((_, at) =>
    connectingEntry(connecting, ...split(Math.floor(at / size)), ...split(at % size)),
  );
}

const [clean, loud] = [scanOf('uniform'), scanOf('uniform', { noise: 50 })];
const cleanMatrix = await matrixOfScan(clean);
const change = async (controls) => percentError(await matrixOfScan(scanOf('uniform', controls)), cleanMatrix);
const rows = [
  ['1: c = 1, no noise', 0.48, await error(clean)],
  ['1: 5 % noise', 0.49, await error(scanOf('uniform', { noise: 5 }))],
  ['1: 50 % noise, `alpha=1e-4`, `beta=0.01`', 0.55, await error(loud, { alpha: 1e-4, beta: 1e-2 })],
  ['Table 1: change of K by 10 % noise', 3.7, await change({ noise: 10 })],
  ['Table 1: by an offset of 0.01', 119, await change({ offset: 0.01 })],
];
const harmonic = scanOf('harmonic', { ...long, noise: 5 });
for (const [poleCount, paper] of [
  [1, 15.7],
  [3, 0.79],
  [5, 0.79],
])
  rows.push([`2: harmonic 1/c², 5 % noise, ${poleCount + 1} functions`, paper, await error(harmonic, { poleCount })]);
const waves = scanOf('waves');
for (const [poleCount, paper] of [
  [1, 12.4],
  [3, 0.41],
  [5, 0.31],
]) {
  const values = await resultOf(waves, { poleCount });
  rows.push([
    `3: sines, ${poleCount + 1} functions, against the projection`,
    paper,
    percentError(values, projectionOf('waves', poleCount)),
  ]);
  rows.push(['the same, against c', undefined, percentError(values, await truthOf(waves))]);
}
rows.push(['3: ring of 12, against c', undefined, await error(waves, { harmonics: 'ring' })]);
const silent = {};
for (const [wall, paper] of [
  ['bottom', 0.5],
  ['right', 0.66],
  ['top', 1.25],
]) {
  silent[`${wall}Fires`] = false;
  rows.push([
    `4: c = 1, ${wall === 'bottom' ? '' : 'also '}no sources on the ${wall}`,
    paper,
    await error(scanOf('uniform', { ...long, ...silent })),
  ]);
}
const square = scanOf('square', long);
const squareResult = await resultOf(square);
rows.push(['5: square, against the projection', 1.7, percentError(squareResult, projectionOf('square', 5))]);
rows.push(['the same, against c', undefined, percentError(squareResult, await truthOf(square))]);
printComparison('Relative L2 error in %', rows);
