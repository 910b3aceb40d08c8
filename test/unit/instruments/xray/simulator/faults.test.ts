import { expect, test } from 'vitest';
import { relativeError } from '../../../../support/blobs';
import { reconstructed } from '../../../../support/reconstruct';
import { idealMachine, objectFile, simulated } from '../../../../support/simulate';

const machine = { columns: 96, rows: 40, pixel: 1.2, views: 120, gain: 0.12, rays: 1, object: 'casting' };

let faultless;

async function errorsOf(fault, correction) {
  faultless ??= (await reconstructed((await simulated(machine)).folder)).values;
  const { folder } = await simulated({ ...machine, ...fault });
  const [left, mended] = [await reconstructed(folder), await reconstructed(folder, correction)];
  // The top and bottom slices are seen by only some views, and by others once the detector is rolled.
  const inner = (values) => values.subarray(values.length / 8, (7 * values.length) / 8);
  const error = ({ values }) => relativeError(inner(values), inner(faultless));
  return { before: error(left), after: error(mended), found: mended.found, warnings: left.warnings };
}

test('an axis offset is mended by the centre', async () => {
  const { before, after, found } = await errorsOf({ axisOffset: 3.4 }, { centre: 'auto' });
  expect(Math.abs(found.centre - (47.5 + 3.4))).toBeLessThan(0.15);
  expect(after).toBeLessThan(before / 4);
});

test('a roll is mended by the roll', async () => {
  const { before, after, found } = await errorsOf({ roll: -4 }, { roll: 'auto' });
  expect(Math.abs(found.roll + 4)).toBeLessThan(0.3);
  expect(after).toBeLessThan(before / 2);
});

test('zingers are mended by their removal', async () => {
  const { before, after } = await errorsOf({ zingers: 30 }, { zingers: true });
  expect(after).toBeLessThan(before / 3);
});

test('a drift of the source is mended by the air patch', async () => {
  const { before, after } = await errorsOf({ sourceDrift: -25 }, { airPatch: 'auto' });
  expect(after).toBeLessThan(before / 3);
});

test('dead pixels are repaired and counted without being asked for', async () => {
  const { before, warnings } = await errorsOf({ deadPixels: 25 }, {});
  expect(before).toBeLessThan(0.03);
  expect(warnings.join()).toContain(`${25 * 120} dead`);
});

/** The variances along x and y, in pixels², of a wire's image. Eight turns see it from every side at every stage. */
async function spreadOfWire(fault) {
  const wire = objectFile([{ shape: 'cylinder', centre: [6, -5, 0], size: [3, 3, 20], material: 'Al' }]);
  const { folder } = await simulated({
    ...idealMachine,
    columns: 65,
    rows: 1,
    views: 719,
    arc: 2880,
    objectFile: wire,
    ...fault,
  });
  const { values } = await reconstructed(folder);
  const sums = [0, 0, 0];
  for (const [i, value] of values.entries()) {
    const [x, y] = [(i % 65) - 38, Math.floor(i / 65) - 27];
    const near = Math.exp(-((Math.hypot(x, y) / 9) ** 8));
    for (const [k, weight] of [1, x * x, y * y].entries()) sums[k] += value * near * weight;
  }
  return [sums[1] / sums[0], sums[2] / sums[0]];
}

test('wobble blurs by its own variance both ways, and motion by L²/12 along its path', async () => {
  const still = await spreadOfWire({});
  const added = async (fault) => (await spreadOfWire(fault)).map((variance, axis) => variance - still[axis]);
  for (const variance of await added({ wobble: 1.5 })) expect(Math.abs(variance - 1.5 ** 2)).toBeLessThan(0.45);
  const [along, across] = await added({ motion: 6 });
  expect(Math.abs(along - 6 ** 2 / 12)).toBeLessThan(0.45);
  expect(Math.abs(across)).toBeLessThan(0.45);
});
