// Fujiwara, Omogbhe, Sadiq and Tamasan (2023), section 4. Errors are relative L2, in per cent.
import { paperSwirl } from '../../src/instruments/doppler/simulator/flows';
import { flowComponent } from '../../src/instruments/shared/flow-ring/simulation';
import { percentError, reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const machine = { radius: 1, pulseRate: 100, gateNoise: 0, gates: 48 };
const ring = (count) => ({ transducers: count, directions: count });
const grid = { size: [96, 96], spacing: [1 / 48, 1 / 48], centre: [0, 0] };
const swirl = [0, 1].flatMap((component) => [...flowComponent(paperSwirl, component, grid, 1)]);

const examples = [
  { object: 'example-1', noise: [5.88, 4.34], bump: 0.95, paper: [18.1, 54.6, 30] },
  { object: 'example-2', noise: [6.03, 5.04], bump: 0.5, paper: [31.1, 71.3, 45.9] },
];

for (const { object, noise, bump, paper } of examples) {
  const scanOf = (controls) => simulateScan('doppler', { ...machine, object, ...controls });
  const clean = scanOf(ring(1440));
  const truth = await truthOf(clean);
  const error = async (scan, settings = {}) => percentError(await reconstructScan(scan, settings), truth);
  const noisy = scanOf({ ...ring(1440), dopplerNoise: noise[0], momentNoise: noise[1] });
  const perturbed = scanOf({ ...ring(720), parts: [{ kind: 'vortex', x: 0.2, y: 0.1, size: 0.4, speed: bump }] });
  const small = scanOf(ring(360));
  const solenoidal = await reconstructScan(small, {}, 'doppler-solenoidal');
  printComparison(`Error in %, ${object}`, [
    ['no noise', paper[0], await error(clean)],
    [`random noise of ${noise.join(' % and ')} %`, paper[1], await error(noisy)],
    ['data of a smoothly perturbed field, 720²', paper[2], await error(perturbed)],
    ['that perturbation itself', undefined, percentError(await truthOf(perturbed), truth)],
    ['`area=quadrature`, 360², 48 modes', undefined, await error(small, { area: 'quadrature', modes: 48 })],
    ['`doppler-solenoidal`, 360²', undefined, percentError(solenoidal, truth)],
    ['the same, against the swirl alone', undefined, percentError(solenoidal, swirl)],
  ]);
}
