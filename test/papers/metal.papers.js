// Two iron pins in a neck stand in for the head of Wang et al. The reference is FBP of the neck without the pins.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { openNpyArray } from '../../src/formats/npy/array';
import { benchFolder, timeTomodesk } from '../support/bench';
import { relativeError } from '../support/blobs';
import { printComparison } from '../support/papers';

const folder = benchFolder();
const flags = (settings) => Object.entries(settings).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
const rod = (material, x, y, width) => ({ shape: 'cylinder', material, centre: [x, y, 0], size: [width, width, 50] });
const neck = [rod('softTissue', 0, 0, 130), rod('corticalBone', 4, -30, 28), rod('void', -3, 38, 18)];
const pins = [rod('Fe', -28, 2, 7), rod('Fe', 31, 8, 6)];
const source = { voltage: 120, filter: 'Al', filterThickness: 8, photons: 1e6, darkLevel: 0 };
const scanner = { beam: 'fan', sourceToAxis: 541, sourceToDetector: 949, columns: 128, pixel: 2, views: 180 };

function scanOf(name, pieces) {
  const [objectFile, scan] = [path.join(folder, `${name}.json`), path.join(folder, name)];
  writeFileSync(objectFile, JSON.stringify({ format: 1, pieces }));
  timeTomodesk(['simulate', 'xray', ...flags({ ...source, ...scanner, objectFile }), '--out', scan]);
  return scan;
}

let images = 0;
async function imageOf(scan, method, settings = {}) {
  const file = path.join(folder, `${images++}.npy`);
  timeTomodesk(['reconstruct', scan, '--method', method, ...flags(settings), '--out', file]);
  return (await openNpyArray(file)).read();
}

const withPins = scanOf('pins', [...neck, ...pins]);
const reference = await imageOf(scanOf('plain', neck), 'fbp');
const rough = await imageOf(withPins, 'fbp');
const outsideMetal = (values) => values.filter((_, i) => rough[i] < 0.08);
const rows = [];
for (const [method, paper, settings] of [
  ['cgls', 0.153],
  ['metal-hardening', 0.15],
  ['metal-nmar', 0.131],
  ['metal-tv', 0.133],
  ['metal-variational', 0.109],
  ['metal-variational', undefined, { solver: 'preconditioned' }],
]) {
  const error = relativeError(outsideMetal(await imageOf(withPins, method, settings)), outsideMetal(reference));
  rows.push([[method, ...Object.values(settings ?? {})].join(', '), paper, error]);
}
printComparison('relative error', rows);
