import { expect, test } from 'vitest';
import { contourLines, isInPolygon } from '../../../src/math/outlines';

const cone = Float64Array.from({ length: 30 * 20 }, (_, i) => Math.hypot((i % 30) - 18, Math.floor(i / 30) - 8));

test('the contour of a cone is one closed circle round its tip', () => {
  const lines = contourLines(cone, 30, 5.5);
  expect(lines).toHaveLength(1);
  expect(lines[0].at(-1)).toEqual(lines[0][0]);
  for (const [x, y] of lines[0]) expect(Math.hypot(x - 18, y - 8)).toBeCloseTo(5.5, 1);
  expect([isInPolygon(lines[0], 22, 9), isInPolygon(lines[0], 9, 22)]).toEqual([true, false]);
});

test('a contour that leaves the image is one open line', () => {
  expect(contourLines(cone, 30, 9.5).map((line) => [line[0][1], line.at(-1)[1]])).toEqual([[0, 0]]);
});
