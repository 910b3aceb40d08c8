import { expect, test } from 'vitest';
import {
  coarsened,
  extentOfGrid,
  indexAt,
  partWithin,
  spanOf,
  withSpan,
} from '../../../../renderer/reconstruct/lattice';
import { facing, pointOf, spanning } from '../../../../renderer/reconstruct/preview/region-shape';
import { positionAt } from '../../../../src/model/grid';

const field = { size: [301, 200, 50], spacing: [0.3, 0.3, 0.5], centre: [1, -2, 7] };

function expectOnVoxelsOfField(grid) {
  for (const axis of [0, 1, 2]) {
    const index = indexAt(field, axis, positionAt(grid, axis, 0));
    expect(index).toBeCloseTo(Math.round(index), 6);
  }
}

test('the sharp part of a preview holds what is visible, on the voxels of the result', () => {
  const part = partWithin(field, { x: [10.1, 500], y: [-9.3, -4] });
  const { x, y } = extentOfGrid(part);
  expect([x[0] <= 10.1, y[0] <= -9.3, y[1] >= -4]).toEqual([true, true, true]);
  expect(x[1]).toBeCloseTo(extentOfGrid(field).x[1]);
  expect(part.size[1]).toBeLessThanOrEqual(64);
  expectOnVoxelsOfField(part);
});

test('a coarse preview covers the whole slice, at the same height', () => {
  const slice = withSpan(field, field, 2, [11, 11]);
  const coarse = coarsened(slice, 128);
  expect(coarse.size).toEqual([101, 67, 1]);
  expect(extentOfGrid(coarse).x[0]).toBeCloseTo(extentOfGrid(field).x[0]);
  expect(spanOf(coarse, field, 2)).toEqual([11, 11]);
});

test('a drawn region keeps its slices and lies on the voxels that were previewed', () => {
  const region = spanning(withSpan(field, field, 2, [5, 20]), field, [7.07, 3.33], [-4.9, -2.6]);
  expect(region.size).toEqual([40, 20, 16]);
  expectOnVoxelsOfField(region);
});

test('a turned region is resized along its own axes', () => {
  const turned = facing(field, [field.centre[0] - 5, field.centre[1]]);
  expect(turned.rotation).toBe(90);
  const region = spanning(turned, field, [0, 0], [3, 12]);
  expect(region.size).toEqual([40, 10, 50]);
  const [x, y] = pointOf(region, [1, -1]);
  expect(Math.hypot(x - 3, y - 12)).toBeLessThan(0.3);
});
