// Schapeler et al. (2024), Figures 2, 3 and B1, on the paper's loop with 24 of its bins and 40 of its probes.
import { fidelities, wigner } from '../../src/instruments/photon-detector/measures';
import { mean } from '../../src/math/summaries';
import { reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const [photons, largestMean] = [1756, 1521];
const scan = simulateScan('photon-detector', {});
const truth = await truthOf(scan);

async function fidelityOf(settings) {
  const judged = fidelities(await reconstructScan(scan, settings), truth, photons, largestMean).filter(Number.isFinite);
  return `${mean(judged).toFixed(4)}; ${Math.min(...judged).toFixed(4)}`;
}

const printed = { preconditioner: 'hessian', smoothing: 0 };
printComparison('Fidelity: mean; least', [
  ['no penalty (Fig. 2a)', 'above 0.99', await fidelityOf({ ...printed, gamma: 0 })],
  ['γ = 10⁻⁵ (Fig. 2b)', 'above 0.99', await fidelityOf(printed)],
  ['and smoothing (Fig. 2c)', 'mean 0.9969', await fidelityOf({ ...printed, smoothing: 0.02 })],
  ['no penalty, stage two alone (Fig. B1)', 'far slower', await fidelityOf({ ...printed, gamma: 0, stages: 'second' })],
  ['our defaults, with row sums', undefined, await fidelityOf({})],
]);

const povm = await reconstructScan(scan, {});
const atOrigin = (values) => wigner(values.subarray(photons, 2 * photons), 0);
printComparison('Wigner function of one click, at ρ = 0 (Fig. 3b)', [
  ['tomogram', 'negative', atOrigin(povm)],
  ['model', 'negative', atOrigin(truth)],
]);
