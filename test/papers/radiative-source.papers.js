// Fujiwara, Sadiq and Tamasan (2023), Figures 2 and 6 to 11, with a tenth of the paper's detectors.

import { chordMatrix } from '../../src/instruments/radiative-source/bukhgeim/chord';
import { hullOf, isInHull } from '../../src/instruments/radiative-source/hull';
import { mapOver } from '../../src/instruments/shared/plane-grid';
import { timesVector, transposed } from '../../src/math/dense/matrix';
import { luSolver } from '../../src/math/dense/solve';
import { norm } from '../../src/math/vectors';
import { relativeError } from '../support/blobs';
import { reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const unitGrid = { size: [64, 64], spacing: [1 / 32, 1 / 32], centre: [0, 0] };

/** Gives the function that measures a run's error, 0.08 radii within the hull. */
async function experimentOn(arc, controls) {
  const scan = simulateScan('radiative-source', { ...controls, arcStart: arc[0], arcEnd: arc[1] });
  const isJudged = mapOver(unitGrid, (x, y) => Number(isInHull(hullOf(arc), x, y, 0.08)));
  const judged = (map) => map.filter((_, pixel) => isJudged[pixel]);
  const truth = judged(await truthOf(scan));
  return async (settings, method) => relativeError(judged(await reconstructScan(scan, settings, method)), truth);
}

const paper = { preset: 'paper', accuracy: 'fine' };
const [half, ring] = [await experimentOn([0, 180], paper), await experimentOn([0, 360], { ...paper, detectors: 600 })];
const [sharp, exLog] = [{ smoothing: 0 }, 'bukhgeim-source-exlog'];
printComparison('Error on the paper’s object', [
  ['cut-off, ε = 0 (Figs. 6, 10)', 'shapes clear', await half({ ...sharp, epsilon: 0 })],
  ['the same at the paper’s M = 10', 'shapes clear', await half({ ...sharp, epsilon: 0, order: 10 })],
  ['ex-log, ε = 0.01 (Figs. 6, 11)', 'alike', await half(sharp, exLog)],
  ['ex-log, ε = 0 (Fig. 8)', 'wild on the chord', await half({ ...sharp, epsilon: 0 }, exLog)],
  ['a full ring', undefined, await ring(sharp)],
]);

const markers = await experimentOn([-30, 210], {});
printComparison('Error on the first preset', [
  ['defaults', undefined, await markers({})],
  ['scattering as pure loss, `order=0`', undefined, await markers({ order: 0 })],
]);

/** The largest singular value of a product and its transpose, by power iteration. */
function largestGain(apply, applyTransposed, size) {
  let vector = new Float64Array(size).map((_, index) => Math.sin(index * index));
  for (let step = 0; step < 300; step++) {
    const length = norm(vector);
    vector = applyTransposed(apply(vector)).map((value) => value / length);
  }
  return Math.sqrt(norm(vector));
}

function conditionOf(rule, epsilon) {
  const matrix = chordMatrix(400, { rule, epsilon });
  const both = [matrix, transposed(matrix)];
  const products = both.map((each) => (vector) => timesVector(each, vector));
  return largestGain(...products, matrix.rows) * largestGain(...both.map(luSolver), matrix.rows);
}

printComparison(
  'Condition of Q at N = 400 (Fig. 2)',
  [0, 0.01, 0.1].flatMap((epsilon) => [
    [`cut-off, ε = ${epsilon}`, `at most ${Math.min(799, 1 + 2 / epsilon)}`, conditionOf('cut-off', epsilon)],
    [`ex-log, ε = ${epsilon}`, 'worse', conditionOf('ex-log', epsilon)],
  ]),
);
