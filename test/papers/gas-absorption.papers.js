// Polydorides et al. (2017): the image errors of its section 4, and Figures 4 to 6.
import { smoothBasis } from '../../src/instruments/laser-absorption/basis';
import { mean, standardDeviation } from '../../src/math/summaries';
import { relativeError } from '../support/blobs';
import { reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const basis = smoothBasis({ size: [60, 60] }, { basis: 'radial', basisSize: 15, basisWidth: 1 });
const paperScan = (plume, seed) =>
  simulateScan('laser-absorption', { plume, seed, pitch: 0.088, noise: 10, noiseFloor: 0, ambient: 0 });

/** Equation (26): against the part of the truth that the basis can show. */
async function imageError(scan, settings, method) {
  const visible = basis.mapOf(basis.coefficientsOf(await truthOf(scan)));
  return relativeError(await reconstructScan(scan, settings, method), visible);
}

const tikhonov = (constraint) => [{ constraint, smoothing: 10 }, 'tikhonov-absorption'];
const runs = [
  ['`positive`', { high: 'about 0.25', low: 0.18 }, { constraint: 'positive' }],
  ['`bounded`', { high: 'about 0.25', low: 0.2 }, {}],
  ['`logBounded`', { high: 'about 0.25' }, { constraint: 'logBounded' }],
  ['Tikhonov, free', { high: 0.37, low: 0.3 }, ...tikhonov('none')],
  ['Tikhonov, not negative', { high: 0.244, low: 0.24 }, ...tikhonov('positive')],
  ['Tikhonov, boxed', { high: 0.217, low: 0.23 }, ...tikhonov('bounded')],
];

for (const plume of ['high', 'low']) {
  const scans = [1, 2, 3].map((seed) => paperScan(plume, seed));
  const rows = [];
  for (const [name, paper, settings, method] of runs) {
    const errors = [];
    for (const scan of scans) errors.push(await imageError(scan, settings, method));
    rows.push([name, paper[plume], `${mean(errors).toFixed(2)} ± ${standardDeviation(errors).toFixed(2)}`]);
  }
  printComparison(`Image error, ${plume} plume`, rows);
}

const high = paperScan('high', 1);
const unstopped = [];
for (const [iterations, paper] of [[1], [3], [5, 'about the least'], [10, 'rising'], [30]])
  unstopped.push([`after ${iterations}`, paper, await imageError(high, { iterations, discrepancy: 0 })]);
unstopped.push([
  'after 5, with the paper’s λ = 0.01',
  'about 0.25',
  await imageError(high, { iterations: 5, discrepancy: 0, damping: 0.01 }),
]);
printComparison('Image error by step, without the stop (Fig. 4)', unstopped);

const burners = simulateScan('laser-absorption', { preset: 'burners' });
const burnerError = async (settings, method) =>
  relativeError(await reconstructScan(burners, settings, method), await truthOf(burners));
printComparison('Error on two burners at 2 % noise (Fig. 6)', [
  ['8 × 8 cosines', 'a picture', await burnerError({ basis: 'cosine', basisSize: 8 })],
  ['defaults', undefined, await burnerError({})],
  ['Tikhonov, free, `smoothing=1`', undefined, await burnerError({ smoothing: 1 }, 'tikhonov-absorption')],
  [
    'Tikhonov, boxed, `smoothing=1`',
    undefined,
    await burnerError({ smoothing: 1, constraint: 'bounded' }, 'tikhonov-absorption'),
  ],
]);
