// Noo, Pack and Heuscher (2003), on their scanner, but with square pixels.
import { standardDeviation } from '../../src/math/summaries';
import { withSlices } from '../../src/model/grid';
import { largestPitch } from '../../src/xray/katsevich/helix';
import { printComparison } from '../support/papers';
import { reconstructOn, simulateScan, water, work } from '../support/xray-experiments';

const source = { toAxis: 570, toDetector: 1040 };
const pitchFor = (rows, curved = true) =>
  largestPitch({ source, curved, rows, pixel: [1.4083, 1.3684], offset: [0, 0] }, 250);
const scanner = {
  sourceToAxis: 570,
  sourceToDetector: 1040,
  detector: 'curved',
  pixel: 1.4083,
  quarterOffset: true,
  focalSpot: 1,
  rows: 32,
  pitch: pitchFor(32),
  viewsPerTurn: 1160,
  arc: 290,
};
const listed = (figures, decimals) => figures.map((figure) => figure.toFixed(decimals)).join(', ');
const rows = [
  [
    'Table 1: largest pitch for 4 to 128 rows, mm',
    '3.1, 7.3, 15.6, 32.4, 65.8, 132.8',
    listed(
      [4, 8, 16, 32, 64, 128].map((count) => pitchFor(count)),
      1,
    ),
  ],
  ['Table 1: the same for 64 flat rows', 59.2, pitchFor(64, false)],
];

const beadStep = 0.05;
async function beadWidths(scan, centre, settings) {
  const widths = [];
  for (const axis of [0, 1, 2]) {
    const grid = { size: [1, 1, 1].with(axis, 161), spacing: [beadStep, beadStep, beadStep], centre };
    const line = await reconstructOn(grid, scan, 'katsevich', settings);
    const half = Math.max(...line) / 2;
    const [first, last] = [line.findIndex((value) => value > half), line.findLastIndex((value) => value > half)];
    const beyond = (inner, outer) => (line[inner] - half) / (line[inner] - line[outer]);
    widths.push((last - first + beyond(first, first - 1) + beyond(last, last + 1)) * beadStep);
  }
  return listed(widths, 2);
}

const [near, far] = [
  [0, 88, 0],
  [0, -176, 0],
];
const pieces = [near, far].map((centre) => ({
  shape: 'ellipsoid',
  centre,
  size: [0.3, 0.3, 0.3],
  material: 'stainlessSteel',
}));
const beads = (await simulateScan({ ...scanner, pieces, columns: 490, rays: 3, arc: 340 })).scan;
rows.push(
  ['Fig. 8: width in x, y, z of a bead at 88 mm, mm', 'z is sharpest', await beadWidths(beads, near)],
  ['Fig. 9: the same at 176 mm', 'varies more', await beadWidths(beads, far)],
  [
    'Fig. 10: at 88 mm, no half-pixel shift',
    'wider in the plane',
    await beadWidths(beads, near, { halfPixelShift: false }),
  ],
  ['Fig. 6: at 88 mm, `direct`', 'smoother', await beadWidths(beads, near, { derivative: 'direct' })],
);

const cylinder = (
  await simulateScan({ ...scanner, object: 'water', size: 400, columns: 560, photons: 2e5, noise: true, flats: 100 })
).scan;
const noise = [];
for (const centre of [near, far]) {
  noise.push(
    1000 *
      standardDeviation(
        await reconstructOn({ size: [32, 32, 1], spacing: [0.7, 0.7, 0.7], centre }, cylinder, 'katsevich'),
      ),
  );
}
rows.push(['Fig. 9: noise in water at 88 and 176 mm, HU', 'higher where sharper', listed(noise, 0)]);

/** The scatter in HU over the commonest tissue of the middle slice, away from its edges. The thorax is half size. */
async function artifacts(detectorRows, variants) {
  const { scan, truth } = await simulateScan({
    ...scanner,
    object: 'thorax',
    size: 170,
    columns: 240,
    viewsPerTurn: 580,
    rows: detectorRows,
    pitch: pitchFor(detectorRows),
    arc: 240,
  });
  const first = truth.header.grid.size[2] >> 1;
  const grid = withSlices(truth.header.grid, { first, end: first + 1 });
  const known = await truth.read({ first, end: first + 1 }, 0, work);
  const around = [-4, -2, 0, 2, 4].flatMap((y) => [-4, -2, 0, 2, 4].map((x) => y * grid.size[0] + x));
  const isEven = (_, i) => Math.abs(known[i] / water - 1) < 0.1 && around.every((step) => known[i + step] === known[i]);
  const figures = [];
  for (const settings of variants) {
    const errors = (await reconstructOn(grid, scan, 'katsevich', settings)).map((value, i) => value - known[i] / water);
    figures.push(1000 * standardDeviation(errors.filter(isEven)));
  }
  return figures;
}

const [few, ...windows] = await artifacts(32, [
  {},
  ...[0.5, 0.125].map((windowSmoothing) => ({ backprojection: 'window', windowSmoothing })),
]);
rows.push(
  ['Fig. 6: scatter in a thorax with `window`, a = 0.5 and 0.125, HU', 'streaks, and few', listed(windows, 1)],
  [
    'Fig. 7: the same with `piInterval`, 32, 64 and 128 rows',
    'artifacts under 5',
    listed([few, ...(await artifacts(64, [{}])), ...(await artifacts(128, [{}]))], 1),
  ],
);
printComparison('experiment', rows);
await work.pool.close();
