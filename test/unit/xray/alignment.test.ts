import { expect, test } from 'vitest';
import {
  blobs,
  coneSetup,
  evenAngles,
  parallelSetup,
  project,
  relativeError,
  sampleGrid,
  writeScan,
} from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { countsOf } from '../../support/scan-faults';
import { scratchFolder } from '../../support/work';

const grid = { size: [40, 40, 1], spacing: [0.6, 0.6, 0.6], centre: [0, 0, 1] };
const cone = { setup: coneSetup, angles: evenAngles(120), rows: 30, columns: 96, grid };
const halfTurn = { ...cone, setup: parallelSetup, angles: evenAngles(90, 180) };

/** A noisy scan whose folder claims that the detector is centred and level. */
function misaligned(scan, centre, roll = 0) {
  const offset = ((scan.columns - 1) / 2 - centre) * scan.setup.pixel[0] * Math.cos((roll * Math.PI) / 180);
  const actual = { ...scan, setup: { ...scan.setup, offset: [offset, 0], roll } };
  return writeScan(scratchFolder(), {
    ...actual,
    stated: { offset: [0, 0], roll: 0 },
    images: countsOf(actual, { noise: 0.003 }),
  });
}

test.each([
  ['a full cone turn', cone, 56.3],
  ['a full parallel turn', { ...cone, setup: parallelSetup }, 38.8],
  ['a parallel half turn', halfTurn, 61.4],
  [
    'a parallel half turn that runs backward, with its end view',
    { ...halfTurn, angles: evenAngles(91, -182, 40) },
    33.25,
  ],
  ['a short scan', { ...cone, angles: evenAngles(110, 205) }, 43.6],
  ['an offset axis', { ...cone, columns: 48 }, 7.7],
  ['a fan on a curved detector', { ...cone, rows: 1, setup: { ...coneSetup, beam: 'fan', detector: 'curved' } }, 52.1],
  ['twelve views', { ...cone, rows: 44, angles: evenAngles(12) }, 54.5],
])('the centre is found in %s', async (_name, scan, centre) => {
  const { found } = await reconstructed(await misaligned(scan, centre), { centre: 'auto' });
  expect(Math.abs(found.centre - centre)).toBeLessThan(0.2);
});

test.each([
  ['cone', cone, 2.5],
  ['cone', cone, -4],
  ['parallel', halfTurn, -1.5],
])('in a %s beam, a roll is found with the centre, whatever the binning', async (_name, scan, roll) => {
  const result = await reconstructed(await misaligned(scan, 51.2, roll), { centre: 'auto', roll: 'auto', bin: 2 });
  expect(Math.abs(result.found.roll - roll)).toBeLessThan(0.25);
  expect(Math.abs(result.found.centre - 51.2)).toBeLessThan(0.15);
  expect(result.warnings).toEqual([]);
});

test('with too few rows the stated roll is kept, and that is said', async () => {
  const folder = await writeScan(scratchFolder(), { ...cone, rows: 4, setup: { ...coneSetup, roll: 0.5 } });
  const { found, warnings } = await reconstructed(folder, { roll: 'auto' });
  expect(found.roll).toBeCloseTo(0.5);
  expect(warnings.join()).toMatch(/Too few rows/);
});

test.each([
  ['nothing but noise', { ...cone, object: [] }, 50, /weak|limit/],
  ['an axis at the very edge', { ...cone, columns: 100 }, 2, /weak|limit/],
  ['a 60° arc', { ...cone, angles: evenAngles(60, 60) }, 50, /cannot be found: over 60°/],
])('a centre from %s comes with a warning', async (_name, scan, centre, warning) => {
  expect((await reconstructed(await misaligned(scan, centre), { centre: 'auto' })).warnings.join()).toMatch(warning);
});

test('a drift is noticed, measured on the closing repeat, and undone', async () => {
  const angles = evenAngles(91, 364);
  const drifting = {
    ...cone,
    rows: 44,
    angles,
    shifts: angles.map((_, view) => [(-3.4 * view) / 90, (1.7 * view) / 90]),
  };
  const folder = await writeScan(scratchFolder(), {
    ...drifting,
    shifts: undefined,
    images: { projections: project(drifting) },
  });
  const [plain, mended] = [await reconstructed(folder), await reconstructed(folder, { drift: 'auto' })];
  expect(plain.warnings.join()).toMatch(/moved by 3.8 pixels/);
  expect(mended.found.drift).toEqual([expect.closeTo(3.4, 1), expect.closeTo(-1.7, 1)]);
  expect(relativeError(plain.values, sampleGrid(grid))).toBeGreaterThan(0.15);
  expect(relativeError(mended.values, sampleGrid(grid))).toBeLessThan(0.03);
});

test.each([
  [{ angles: evenAngles(90, 150) }, /cover only 150°.*half a turn plus the fan, 194°/],
  [{ angles: evenAngles(90, 220), setup: { ...coneSetup, offset: [15, 0] } }, /detector is offset.*not a full turn/],
  [{ object: [...blobs, { centre: [0, 0, 0], sigma: 20, peak: 0.02 }] }, /wider than the view/],
  [{ angles: evenAngles(16) }, /number of views is low: 16/],
])('poor coverage is named in plain words (%#)', async (change, warning) => {
  const { warnings } = await reconstructed(await writeScan(scratchFolder(), { ...cone, ...change }));
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});
