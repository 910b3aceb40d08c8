import { expect, test } from 'vitest';
import { withRegion } from '../../../src/model/grid';

test('a region of a grid with one axis keeps its place', () => {
  const profile = { size: [10], spacing: [2], centre: [9] };
  expect(withRegion(profile, { first: 2, end: 6 }, { first: 0, end: 1 })).toEqual({
    size: [4],
    spacing: [2],
    centre: [7],
  });
});
