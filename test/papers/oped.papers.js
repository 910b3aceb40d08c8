// Xu and Tischenko, Table 1: the head with its original values, on nodes of type I with m = 512, in 512² pixels.
import { mean } from '../../src/math/summaries';
import { secondsOf } from '../support/bench';
import { relativeError, sampleGrid } from '../support/blobs';
import { printComparison } from '../support/papers';
import { reconstructOn, sheppLogan, simulateScan, work } from '../support/xray-experiments';

const radius = 25;
const { pieces, valueAt } = sheppLogan(radius, { isOriginal: true });
const gridOf = (side) => ({ size: [side, side], spacing: Array(2).fill((2 * radius) / side), centre: [0, 0] });
const { scan } = await simulateScan({ pieces, beam: 'parallel', nodes: 'chebyshev1', nodeOrder: 512, radius, rows: 1 });

// The exact sum over all pixels takes minutes, so oversampling stands in for it, and is checked on the middle 64².
const phantom = sampleGrid(gridOf(512), valueAt);
const exact = await reconstructOn(gridOf(512), scan, 'oped', { oversampling: 16 });
let [fast, middle] = [];
const fastSeconds = await secondsOf(async () => {
  fast = await reconstructOn(gridOf(512), scan, 'oped');
});
const middleSeconds = await secondsOf(async () => {
  middle = await reconstructOn({ ...gridOf(512), size: [64, 64] }, scan, 'oped', { variant: 'exact' });
});
const isInMiddle = (_, i) => [i % 512, i >> 9].every((index) => index >= 224 && index < 288);

const errors = (what, a, b, [squared, absolute]) => [
  [`${what}, RSE`, squared, relativeError(a, b) ** 2],
  [`${what}, ME`, absolute, mean(a.map((value, i) => Math.abs(value - b[i])))],
];
printComparison('Table 1', [
  ...errors('phantom against exact', phantom, exact, [0.0024, 0.0129]),
  ...errors('phantom against fast', phantom, fast, [0.0025, 0.0098]),
  ...errors('exact against fast', exact, fast, [0.00052, 0.0077]),
  ['`oversampling=16` against the exact sum, RSE', undefined, relativeError(exact.filter(isInMiddle), middle) ** 2],
  ['time of exact over that of fast', 26, (middleSeconds * 64 * Math.PI) / 4 / fastSeconds],
]);
await work.pool.close();
