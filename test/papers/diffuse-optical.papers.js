// Epshteyn, Khan and Rivière, Figures 6.1 to 6.3 and Table 1: ten sources, no noise, and D halved in one layer.
import { relativeError } from '../support/blobs';
import { reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const nominal = 0.55;
const slabWith = (thicknesses) =>
  simulateScan('diffuse-optical', { thicknesses, diffusions: [nominal, nominal / 2, nominal], stops: 10, noise: 0 });
const [onBorders, offBorders] = [slabWith([8.6, 8.6, 25.8]), slabWith([10.5, 9, 23.5])];

async function errorOf(scan, settings, background = nominal) {
  const departure = (values) => values.map((value) => value - background);
  return relativeError(departure(await reconstructScan(scan, settings)), departure(await truthOf(scan)));
}

const printed = { weighting: 'absolute', lambda: 1e-3 };
const spline = { ...printed, basis: 'spline', lambda: 1e-6 };
const rows = [
  ['spline, λ = 10⁻⁶ (Fig. 6.1)', 'rounded', await errorOf(onBorders, spline)],
  ['discontinuous, λ = 10⁻³ (Fig. 6.1)', 'step-like', await errorOf(onBorders, printed)],
  ['discontinuous, λ = 10⁻⁶', undefined, await errorOf(onBorders, { ...printed, lambda: 1e-6 })],
  ['spline, layer off the cell borders', undefined, await errorOf(offBorders, spline)],
  ['discontinuous, off the borders', undefined, await errorOf(offBorders, printed)],
  ['the same with λ = 10⁻⁶', undefined, await errorOf(offBorders, { ...printed, lambda: 1e-6 })],
];
for (const [cellDegree, cells] of [
  [1, 10],
  [2, 5],
  [3, 8],
  [4, 5],
  [4, 8],
  [4, 10],
]) {
  const [figure, claim] = cellDegree < 4 ? ['6.2', 'better with the degree'] : ['6.3', 'a picture'];
  rows.push([
    `degree ${cellDegree}, ${cells} cells (Fig. ${figure})`,
    claim,
    await errorOf(onBorders, { ...printed, cellDegree, cells }),
  ]);
}
printComparison('Error, relative to the departure from D₀', rows);

const ladder = [];
for (const [lambda, paper] of [
  [10, 0.154],
  [1, 0.143],
  [0.1, 0.087],
  [0.01, 0.072],
  [1e-3, 0.074],
  [1e-4, 'diverges'],
])
  ladder.push([`λ = ${lambda}`, paper, await errorOf(onBorders, { ...printed, lambda }, 0)]);
printComparison('Error, relative to D (Table 1)', ladder);

const [layers, bumps] = ['layers', 'bumps'].map((preset) => simulateScan('diffuse-optical', { preset }));
printComparison('Error of the presets, at 0.1 % noise', [
  ['layers, defaults', undefined, await errorOf(layers, {})],
  ['layers, the paper’s `penalty=1`', undefined, await errorOf(layers, { penalty: 1 })],
  ['layers, spline', undefined, await errorOf(layers, { basis: 'spline' })],
  ['bumps, defaults', undefined, await errorOf(bumps, {})],
  ['bumps, spline', undefined, await errorOf(bumps, { basis: 'spline' })],
]);
