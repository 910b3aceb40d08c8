import { expect, test } from 'vitest';
import { latticeOn, planeThrough, sliceNames } from '../../../../renderer/viewers/volume/plane';
import {
  anglesOf,
  axesAt,
  indexBetween,
  pointAt,
  reorient,
  uprightFrame,
} from '../../../../renderer/viewers/volume/space';
import { multiply, norm } from '../../../../src/analysis/vectors';

const space = { size: [31, 20, 9], spacing: [0.1, 0.15, 0.4] };
const focus = [7, 12, 3];
const closeTo = (values) => values.map((value) => expect.closeTo(value, 6));

test.each([
  ['XY', [0, 0, 3], [31, 20, 1]],
  ['XZ', [0, 12, 0], [31, 9, 1]],
  ['YZ', [7, 0, 0], [20, 9, 1]],
])('an upright %s slice is sampled on its voxels', (name, origin, size) => {
  const { lattice } = latticeOn(planeThrough(space, uprightFrame, name, focus), { level: 0 });
  expect(lattice).toMatchObject({ origin: closeTo(origin), size });
  expect(lattice.steps.map(norm)).toEqual(closeTo([1, 1, 1]));
});

test('a binned level is sampled on its own voxels', () => {
  const { lattice } = latticeOn(planeThrough(space, uprightFrame, 'XY', focus), { level: 1 });
  expect(lattice).toMatchObject({ origin: closeTo([0.5, 0.5, 3]), size: [16, 10, 1] });
});

test.each(sliceNames)('turning keeps the crosshair in its place on the %s slice, and lengths true', (name) => {
  const frame = reorient(uprightFrame, axesAt([20, -35, 110]), pointAt(space, focus));
  const plane = planeThrough(space, frame, name, focus);
  expect(plane.project(focus)).toEqual(closeTo(planeThrough(space, uprightFrame, name, focus).project(focus)));
  const { lattice, extent } = latticeOn(plane, { level: 0 });
  expect(lattice.size[0] * norm(multiply(lattice.steps[0], space.spacing))).toBeCloseTo(extent.x[1] - extent.x[0]);
  expect(anglesOf(frame.axes)).toEqual(closeTo([20, -35, 110]));
});

test('two grids are matched by their place in the scanner', () => {
  const upright = { size: [11, 11, 11], spacing: [1, 1, 1], centre: [0, 0, 0] };
  const turned = { size: [21, 21, 5], spacing: [0.5, 0.5, 2], centre: [1, 0, 1], rotation: 90 };
  // The voxel at x = 3, y = 1, z = 3 lies 1 along the turned x, and −2 along the turned y.
  expect(indexBetween(upright, turned)([8, 6, 8])).toEqual(closeTo([12, 6, 3]));
});
