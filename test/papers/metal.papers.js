// Wang et al., Tables 1 and 2 and Figure 4, on their scanner at a quarter of its resolution. Their phantoms are not at
// hand. The reference is FBP of each of ours without metal or noise.
import { mean } from '../../src/math/summaries';
import { relativeError, sampleGrid } from '../support/blobs';
import { printComparison } from '../support/papers';
import { reconstructOn, simulateScan, work } from '../support/xray-experiments';

const source = {
  source: 'tube',
  voltage: 120,
  filter: 'Al',
  filterThickness: 6,
  secondFilter: 'Cu',
  secondFilterThickness: 0.1,
};
const scanner = {
  ...source,
  waterCorrection: true,
  beam: 'fan',
  sourceToAxis: 541,
  sourceToDetector: 949,
  views: 246,
  rays: 2,
};
const disc = (material, x, y, size) => ({ shape: 'cylinder', material, centre: [x, y, 0], size: [...size, 50] });
const skull = [
  disc('softTissue', 0, 0, [160, 196]),
  disc('corticalBone', 0, 0, [148, 184]),
  disc('brain', 0, 2, [122, 156]),
  disc('void', 4, 66, [24, 12]),
];

const phantoms = {
  torso: {
    field: 360,
    body: { object: 'thorax', size: 300 },
    metal: 'Ti',
    photons: 1e5,
    metalPieces: [
      [-26, -56, 12],
      [27, -54, 12],
    ],
  },
  head: {
    field: 220,
    body: { object: 'shepp-logan', size: 200 },
    metal: 'Fe',
    photons: 1e9,
    metalPieces: [
      [-34, -30, 7],
      [36, -24, 6],
    ],
  },
  skull: {
    field: 220,
    body: { pieces: skull },
    metal: 'Fe',
    photons: 1e9,
    metalPieces: [
      [-66, -14, 7],
      [67, 8, 6],
    ],
  },
};

/** Edges are left out, since each method renders them with its own sharpness. */
const neighbours = [-128, 0, 128].flatMap((row) => [row - 1, row, row + 1]);

/** A function that gives a method's error beside the metal, and its mean in the metal as a share of FBP's. */
async function scorerOf({ field, body, ...metal }) {
  const grid = { size: [128, 128], spacing: [field / 128, field / 128], centre: [0, 0] };
  const machine = { ...scanner, ...body, columns: 222, pixel: (1.9 * field) / 222 };
  const { scan } = await simulateScan({ ...machine, ...metal, noise: true, flats: 50 });
  const reference = await reconstructOn(grid, (await simulateScan(machine)).scan, 'fbp');
  const rough = await reconstructOn(grid, scan, 'fbp');
  const gaps = sampleGrid(grid, ([x, y]) =>
    Math.min(...metal.metalPieces.map(([atX, atY, width]) => Math.hypot(x - atX, y - atY) - width / 2)),
  );
  const isEven = (pixel) => neighbours.every((step) => Math.abs(reference[pixel + step] - reference[pixel]) < 0.1);
  const beside = (values) =>
    values.filter((_, pixel) => gaps[pixel] > grid.spacing[0] && reference[pixel] > 0.1 && isEven(pixel));
  const within = (values) => mean(values.filter((_, pixel) => gaps[pixel] < -grid.spacing[0] / 2));
  return async (method, settings) => {
    const values = await reconstructOn(grid, scan, method, settings);
    return {
      error: relativeError(beside(values), beside(reference)).toFixed(3),
      metal: within(values) / within(rough),
    };
  };
}

const scorers = [];
for (const phantom of Object.values(phantoms)) scorers.push(await scorerOf(phantom));

async function errorsOf(method, settings) {
  const errors = [];
  for (const score of scorers) errors.push((await score(method, settings)).error);
  return errors.join(', ');
}

printComparison('Relative error: torso, head, skull', [
  ['`fbp`', undefined, await errorsOf('fbp')],
  ['`cgls`', '0.159, 0.153, 0.189', await errorsOf('cgls')],
  ['`metal-hardening`', '0.156, 0.150, 0.181', await errorsOf('metal-hardening')],
  ['`metal-linear`', undefined, await errorsOf('metal-linear')],
  ['`metal-nmar`', '0.114, 0.131, 0.165', await errorsOf('metal-nmar')],
  ['`metal-tv`', '0.108, 0.133, 0.175', await errorsOf('metal-tv')],
  ['`metal-variational`', '0.083, 0.109, 0.130', await errorsOf('metal-variational')],
  ['the same, `preconditioned`', 'about the same', await errorsOf('metal-variational', { solver: 'preconditioned' })],
]);

async function onTorso(settings) {
  const { error, metal } = await scorers[0]('metal-variational', settings);
  return `${error} (${(100 * metal).toFixed(0)} %)`;
}

printComparison('Torso: error (and the metal’s value against FBP’s)', [
  ['α = 0 (Table 1)', '0.131', await onTorso({ alpha: 0 })],
  ['α = 0.75', '0.100', await onTorso({})],
  ['α = 1', '0.101', await onTorso({ alpha: 1 })],
  ['`weights=binary` (Fig. 4)', 'the metal is lost', await onTorso({ weights: 'binary' })],
  ['`weights=none`', 'dark bands stay', await onTorso({ weights: 'none' })],
]);
await work.pool.close();
