// Wang and others. They average over clinical images, and we use the high-contrast head, so compare the order only.
import { mean } from '../../src/math/summaries';
import { sampleGrid } from '../support/blobs';
import { printComparison } from '../support/papers';
import { reconstructOn, sheppLogan, simulateScan, work } from '../support/xray-experiments';

const { pieces, valueAt } = sheppLogan(256, { isOriginal: false });
const fan = {
  controls: {
    beam: 'fan',
    detector: 'curved',
    sourceToAxis: 500,
    sourceToDetector: 1000,
    columns: 721,
    pixel: (1000 * Math.PI) / 1800,
  },
  grid: { size: [256, 256], spacing: [2, 2], centre: [0, 0] },
  settings: { taper: 6 },
};
const cone = {
  controls: { beam: 'cone', sourceToAxis: 1000, sourceToDetector: 1363, columns: 247, rows: 27, pixel: 4 },
  grid: { size: [128, 128, 5], spacing: [4, 4, 4], centre: [0, 0, 0] },
};

const offsets = [-3 / 8, -1 / 8, 1 / 8, 3 / 8];

/** The value at a pixel's middle alone would count every edge that crosses it as an error, which costs 5 to 7 dB. */
const meanOverPixel = ([x, y, z], width) =>
  mean(offsets.flatMap((across) => offsets.map((down) => valueAt([x + across * width, y + down * width, z]))));

/** For a range of 1. */
const psnr = (values, truth) => -10 * Math.log10(mean(values.map((value, i) => (value - truth[i]) ** 2)));

/** Wang, Bovik, Sheikh and Simoncelli (2004), over windows of 7 × 7 in each slice. */
function ssim(values, truth, side) {
  const scores = [];
  for (let corner = 0; corner < values.length; corner++) {
    if (corner % side > side - 7 || Math.floor(corner / side) % side > side - 7) continue;
    let [a, b, squares, products] = [0, 0, 0, 0];
    for (let i = 0; i < 49; i++) {
      const at = corner + Math.floor(i / 7) * side + (i % 7);
      a += values[at] / 49;
      b += truth[at] / 49;
      squares += (values[at] ** 2 + truth[at] ** 2) / 49;
      products += (values[at] * truth[at]) / 49;
    }
    scores.push(
      ((2 * a * b + 1e-4) * (2 * (products - a * b) + 9e-4)) /
        ((a * a + b * b + 1e-4) * (squares - a * a - b * b + 9e-4)),
    );
  }
  return mean(scores);
}

async function scores({ controls, grid, settings }, arc, { viewsPerTurn = 360, derivative = 'centred', ...more } = {}) {
  const { scan } = await simulateScan({ ...controls, pieces, viewsPerTurn, arc: arc + 360 / viewsPerTurn, ...more });
  const truth = sampleGrid(grid, (point) => meanOverPixel(point, grid.spacing[0]));
  const figures = [];
  for (const weighting of ['parker', 'noo', 'arc']) {
    const values = await reconstructOn(grid, scan, 'arc-fbp', { ...settings, weighting, derivative });
    figures.push(`${psnr(values, truth).toFixed(1)} (${ssim(values, truth, grid.size[0]).toFixed(2)})`);
  }
  return figures.join(', ');
}

const rows = [
  ['Table I: fan, 252°', '18.7 (0.47), 34.7 (0.83), 34.8 (0.84)', await scores(fan, 252)],
  ['The same in steps of 0.25°', 'Parker recovers', await scores(fan, 252, { viewsPerTurn: 1440 })],
  ['Table II: fan, 180°', '18.5 (0.43), 25.5 (0.45), 27.6 (0.66)', await scores(fan, 180)],
  ['Table III: cone, 220°', '29.9 (0.66), 31.1 (0.67), 31.2 (0.68)', await scores(cone, 220)],
  ['The same with `midpoint`', undefined, await scores(cone, 220, { derivative: 'midpoint' })],
  ['Table IV: cone, 180°', '24.7 (0.49), 26.1 (0.52), 28.0 (0.59)', await scores(cone, 180)],
];
for (const arc of [210, 240]) rows.push([`Fig. 9: fan, ${arc}°`, 'pictures only', await scores(fan, arc)]);
// A million photons give 49 151 counts, and the paper's variance is in photons.
for (const variance of [1, 200]) {
  const noisy = { noise: true, flats: 100, darkLevel: 100, readoutNoise: 0.049 * Math.sqrt(variance) };
  rows.push([`Fig. 10: fan, 180°, noise of variance ${variance}`, 'pictures only', await scores(fan, 180, noisy)]);
}
printComparison('PSNR in dB (SSIM) of `parker`, `noo`, `arc`', rows);
await work.pool.close();
