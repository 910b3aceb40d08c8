// Shepp (1980), Figures 8 to 20 and Appendix C. Lengths are in the paper's unit.
import { partsOf } from '../../src/instruments/nmr-planes/simulator/objects';
import { axesOf, dot } from '../../src/instruments/shared/solid';
import { reconstructScan, simulateScan } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const side = 128;
const height = 0.381;
const machine = { scale: 1, planes: 101, planeSpacing: 0.02, slabWidth: 0, noise: 0 };
const slice = { 'grid.size': [side, side, 1], 'grid.spacing': [2 / side, 2 / side, 1], 'grid.centre': [0, 0, height] };
const polar = (count) => ({ polarAngles: count, azimuths: count });
const slabs = { slabWidth: 0.06 };

function isInside(part, point, margin = 0) {
  const offset = point.map((at, axis) => at - part.centre[axis]);
  return Math.hypot(...axesOf(part).map((axis, i) => dot(axis, offset) / (part.size[i] / 2 - margin))) <= 1;
}

async function brainError(controls, settings = {}) {
  const values = await reconstructScan(simulateScan('nmr-planes', { ...machine, ...controls }), {
    ...slice,
    ...settings,
  });
  const parts = partsOf({ object: 'head', ...machine, ...controls });
  const errors = [...values].flatMap((value, index) => {
    const point = [...[index % side, Math.floor(index / side)].map((i) => (2 * i + 1) / side - 1), height];
    if (!isInside(parts[1], point, 0.08)) return [];
    return value - parts.reduce((sum, part) => sum + (isInside(part, point) ? part.density : 0), 0);
  });
  return Math.hypot(...errors) / Math.sqrt(errors.length);
}

async function ballError(curvatureRadius) {
  const scan = simulateScan('nmr-planes', { ...machine, ...polar(25), object: 'ball', curvatureRadius });
  const [value] = await reconstructScan(scan, { 'grid.size': [1, 1, 1], 'grid.centre': [0, 0, 0.4] });
  return Math.abs(value - 1);
}

printComparison('RMS error in the brain', [
  ['planes, 25² directions (Fig. 8)', 'very poor', await brainError(polar(25))],
  ['planes, 69² (Fig. 9)', 'poor', await brainError(polar(69))],
  ['planes, 99² (Fig. 10)', 'small tumours appear', await brainError(polar(99))],
  ['slabs, 25² (Fig. 14)', 'not usable', await brainError({ ...slabs, ...polar(25) })],
  ['slabs, 35² (Fig. 15)', 'not usable', await brainError({ ...slabs, ...polar(35) })],
  ['slabs, 49² (Fig. 16)', 'usable', await brainError({ ...slabs, ...polar(49) })],
  ['slabs, 69² (Fig. 17)', 'usable', await brainError({ ...slabs, ...polar(69) })],
  ['planes, 25², no face (Fig. 18)', 'good', await brainError({ ...polar(25), object: 'plain-head' })],
  [
    'laplacian, slabs, 69² (Fig. 20)',
    'clearly worse',
    await brainError({ ...slabs, ...polar(69) }, { variant: 'laplacian' }),
  ],
  ['slabs, spiral of 49²', undefined, await brainError({ ...slabs, scheme: 'spiral' })],
]);
const curved = [];
for (const radius of [2, 4, 8]) curved.push([`R = ${radius}`, 'falls as 1/R²', await ballError(radius)]);
printComparison('Error at the centre of a ball, in a curved field', curved);
