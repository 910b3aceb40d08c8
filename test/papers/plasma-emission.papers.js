// Ingesson (2000) gives methods and no results. These runs show what each of its ingredients is worth.
import { radiatedPower } from '../../src/instruments/plasma-camera/vessel';
import { relativeError } from '../support/blobs';
import { reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const grid = { size: [57, 101], spacing: [0.04, 0.04], centre: [2.96, -0.06] };

async function compare(title, controls, runs) {
  const scan = simulateScan('plasma-camera', { frames: 1, ...controls });
  const truth = await truthOf(scan);
  const rows = [];
  for (const [name, settings, method] of runs) {
    const image = await reconstructScan(scan, settings, method);
    const power = radiatedPower({ grid }, image) / radiatedPower({ grid }, truth);
    rows.push([name, undefined, `${relativeError(image, truth).toFixed(3)}; ${power.toFixed(3)}`]);
  }
  printComparison(`${title}: error; power ratio`, rows);
}

await compare('Hollow ring, 84 chords', { preset: 'impurity-ring' }, [
  ['smooth along the flux', {}],
  ['`anisotropy=10`', { anisotropy: 10 }],
  ['isotropic', { smoothness: 'isotropic' }],
  ['no bound', { nonNegative: false }],
]);
await compare('Divertor, 114 chords', { preset: 'bolometers' }, [
  ['one grid size', {}],
  ['`coarsen=2`', { coarsen: 2 }],
  ['`coarsen=4`', { coarsen: 4 }],
  ['isotropic', { smoothness: 'isotropic' }],
  ['no bound', { nonNegative: false }],
  ['`natural-basis`', {}, 'natural-basis'],
]);
await compare('Crescent, 180 chords', { asymmetry: 0.3 }, [
  ['`smooth-emission`', {}],
  ['`cormack`', {}, 'cormack'],
  ['`cormack`, `radialOrder=4`', { radialOrder: 4 }, 'cormack'],
  ['`natural-basis`', {}, 'natural-basis'],
  ['`natural-basis`, `solver=svd`', { solver: 'svd' }, 'natural-basis'],
  ['`natural-basis`, `offsets=21`', { offsets: 21 }, 'natural-basis'],
  ['`projection-space`', {}, 'projection-space'],
  ['`projection-space`, one pass', { iterations: 1 }, 'projection-space'],
]);
