// Yoon, Mäkiharju, Fessler and Ceccio (2018): Table II on their rig and phantom, and the distributions of Figure 6.
import { momentsOf } from '../../src/instruments/electron-beam/moments';
import { shiftedGamma } from '../../src/instruments/electron-beam/simulator/exposure';
import { contentsOf } from '../../src/instruments/electron-beam/simulator/flows';
import { drawSection } from '../../src/instruments/electron-beam/simulator/section';
import { poisson } from '../../src/math/poisson';
import { seededRandom } from '../../src/math/random';
import { reconstructScan, simulateScan } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const side = 192;
const pixels = side * side;
const grid = { size: [side, side], spacing: [90 / side, 90 / side], centre: [0, 0] };
const onGrid = { 'grid.size': grid.size, 'grid.spacing': grid.spacing };
const pipe = { centre: [0, 0], innerRadius: 41.4, outerRadius: 44.45 };
const truth = drawSection(pipe, contentsOf({ flow: 'phantom', rods: 3, innerRadius: 41.4, speed: 0 }, 0, 1), grid);

const merged = (images) =>
  images.length === pixels ? images : images.subarray(pixels).map((liquid, pixel) => 7 * images[pixel] + liquid);

/** Over the pixels that hold under 1 % of metal. */
function errorOf(images) {
  const wanted = merged(truth);
  const errors = merged(images)
    .map((value, pixel) => value - wanted[pixel])
    .filter((_, pixel) => truth[pixel] < 0.01);
  return Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
}

const beams = [
  ['5 kW', { power: 5 }, [0.331, 0.142, 0.117]],
  ['20 kW', {}, [0.302, 0.106, 0.096]],
  ['no noise', { noise: false }, [0.293, 0.097, 0.092]],
];
const rows = [];
for (const [name, controls, paper] of beams) {
  const scan = simulateScan('electron-beam', { sources: 128, detectors: 128, ...controls });
  rows.push([`simple-poisson, ${name}`, paper[0], errorOf(await reconstructScan(scan, onGrid, 'simple-poisson'))]);
  for (const [index, projection] of ['box', 'twoDirection'].entries())
    rows.push([
      `${projection}, ${name}`,
      paper[1 + index],
      errorOf(await reconstructScan(scan, { ...onGrid, projection })),
    ]);
}
printComparison('RMS error of 7 × metal + liquid', rows);

// On average 10 photons of 20 keV and 5 of 100 keV arrive, and 80 % of them fall in the photopeak.
const random = seededRandom(1);
const [energies, arrivals] = [Float64Array.of(20, 100), [10, 5]];
const [mean, variance, third] = momentsOf({ energies, photopeak: Float64Array.of(0.8, 0.8), peakWidth: 0.5 }).map(
  (moment) => moment[0] * arrivals[0] + moment[1] * arrivals[1],
);

function exactSignal() {
  let signal = 0;
  for (const [cell, energy] of energies.entries()) {
    for (let left = poisson(random, arrivals[cell]); left > 0; left--)
      signal += random.uniform() < 0.8 ? energy + 0.5 * Math.sqrt(energy) * random.normal() : energy * random.uniform();
  }
  return signal;
}

function histogramOf(draw) {
  const [draws, shares] = [1e6, new Float64Array(80)];
  for (let count = 0; count < draws; count++) shares[Math.floor(draw() / 25) + 8] += 1 / draws;
  return shares;
}

const exact = histogramOf(exactSignal);
const peakOf = (shares) => {
  const top = Math.max(...shares);
  const weights = shares.map((share) => Math.max(0, share - 0.9 * top));
  return (
    (25 * weights.reduce((sum, weight, bin) => sum + weight * (bin - 7.5), 0)) /
    weights.reduce((sum, weight) => sum + weight)
  );
};
const describe = (shares) =>
  `${(50 * shares.reduce((sum, share, bin) => sum + Math.abs(share - exact[bin]), 0)).toFixed(1)} %, ${peakOf(shares).toFixed(0)} keV`;
const gaussian = (shift) =>
  histogramOf(() => mean - (shift * third) / (2 * variance) + Math.sqrt(variance) * random.normal());
printComparison('Probability misplaced, and the peak (Fig. 6)', [
  ['the exact distribution', undefined, describe(exact)],
  ['shifted gamma', 'very close', describe(histogramOf(() => shiftedGamma(random, mean, variance, third)))],
  ['Gaussian at the mean', 'misses the peak', describe(gaussian(0))],
  ['Gaussian, moved by modeShift = 0.8', 'meets the peak', describe(gaussian(0.8))],
]);
