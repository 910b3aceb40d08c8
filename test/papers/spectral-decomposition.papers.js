// Abascal, Ducros and Peyrin (2017), Figures 5 to 13, on our thorax of 208 × 72 pixels in one view.
import { percentError, reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const machine = { columns: 208, rows: 72, pixel: 1.5, views: 1, photons: 2e5 };
const thorax = simulateScan('spectral-xray', machine);
const baseline = 'gauss-newton-materials';

async function errorOf(settings, method, scan = thorax) {
  const error = percentError(await reconstructScan(scan, settings, method), await truthOf(scan));
  return error < 500 ? `${error.toPrecision(3)} %` : 'diverges';
}

async function errorsFor(values, errorFor) {
  const errors = [];
  for (const value of values) errors.push(await errorFor(value));
  return errors.join(', ');
}

const withMachine = (controls) => errorOf({}, undefined, simulateScan('spectral-xray', { ...machine, ...controls }));

printComparison('Error over all materials', [
  [
    'Bregman, α = 2, 10, 30 (Figs. 5 to 7)',
    'the same for any large α',
    await errorsFor([2, 10, 30], (alpha) => errorOf({ alpha })),
  ],
  [
    'Gauss-Newton, α = 10⁻⁶, 0.23, 1, 3, 10 (Fig. 6)',
    'depends strongly on α',
    await errorsFor([1e-6, 0.23, 1, 3, 10], (alpha) => errorOf({ alpha }, baseline)),
  ],
  [
    'every round from zero, α = 100 (Fig. 9)',
    'diverges',
    await errorOf({ alpha: 100, warmStart: false, iterations: 10 }),
  ],
  ['one step in later rounds (Fig. 10)', 'suffices', await errorOf({ innerIterations: 1 })],
  [
    'one step in every round (Fig. 10)',
    'diverges',
    await errorOf({ firstIterations: 1, innerIterations: 1, iterations: 10 }),
  ],
  ['from 10 g/cm²: Bregman (Fig. 11)', 'recovers', await errorOf({ initial: 10 })],
  ['from 10 g/cm²: Gauss-Newton', 'stalls', await errorOf({ initial: 10 }, baseline)],
  ['from 10 g/cm²: Bregman with κ = 0', undefined, await errorOf({ initial: 10, kappa: 0, iterations: 10 })],
  ['10⁷, 10⁶, 10⁵ photons (Fig. 12)', 'grows', await errorsFor([1e7, 1e6, 1e5], (photons) => withMachine({ photons }))],
  [
    'readout σ = 5, 20, 50 at 10⁷ (Fig. 13)',
    'grows a little',
    await errorsFor([5, 20, 50], (readoutSigma) => withMachine({ photons: 1e7, readoutSigma })),
  ],
  ['linearised update', 'a little worse', await errorOf({ update: 'linearised' })],
  ['nonNegative', 'not tested', await errorOf({ nonNegative: true })],
  ['splitTv', 'not tested', await errorOf({ regularizers: ['laplacian', 'gradient', 'splitTv'] })],
]);
