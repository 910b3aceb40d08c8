// Beilina and Klibanov (2007), Tests 1 to 5. The paper gives the peaks of c, and pictures.
import { mean } from '../../src/math/summaries';
import { percentError, reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const side = 49;
const scanOf = (object, noise) => simulateScan('wave-scattering', { object, noise, recordsTail: true });

/** The peak and the mean in each square, from left to right, and the error of the contrast. */
async function summary(scan, settings = {}, method = undefined) {
  const [values, truth] = [await reconstructScan(scan, settings, method), await truthOf(scan)];
  const halves = [0, 1].map((half) =>
    [...truth.keys()].filter((node) => Math.floor((2 * (node % side)) / side) === half),
  );
  const squares = halves.map((nodes) => nodes.filter((node) => truth[node] > 2.9)).filter((nodes) => nodes.length > 0);
  const each = (parts, figure) => parts.map((nodes) => figure(nodes.map((node) => values[node])).toFixed(1)).join(', ');
  const peaks = each(halves.slice(0, squares.length), (part) => Math.max(...part));
  return `peaks ${peaks}; means ${each(squares, mean)}; error ${Math.round(percentError(values, truth, 1))} %`;
}

const [first, second] = [scanOf('unequal-squares', 10), scanOf('equal-squares', 5)];
const rows = [
  ['1: c = 4 and 3, σ = 10 %', 'peaks 4, 3.5', await summary(first)],
  ['2: c = 4 and 4, σ = 5 %', 'peaks 4, 4', await summary(second)],
  ['2, as printed', 'peaks 4, 4', await summary(second, { tail: 'paper', schedule: 'paper' })],
  ['3: one square of 3, σ = 15 %', 'peak 3.2, at 5 %', await summary(scanOf('one-square', 15))],
  ['4: Test 1 with the exact tail', 'nearly exact', await summary(first, { tail: 'given' })],
];
for (const guess of [1, 1.5, 2])
  rows.push([
    `5: Test 2 by least squares from ${guess}`,
    'poor',
    await summary(second, { guess }, 'wave-least-squares'),
  ]);
printComparison('Test', rows);
