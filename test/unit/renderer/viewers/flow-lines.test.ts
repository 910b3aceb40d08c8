import { expect, test } from 'vitest';
import { arrowsOf, streamlinesOf } from '../../../../renderer/viewers/declared/flow-lines';
import { nearestShape } from '../../../../renderer/viewers/declared/interaction';

const x = { title: 'x', unit: '', first: -1, step: 0.05, count: 41 };
const y = { title: 'y', unit: '', first: -0.75, step: 0.05, count: 31 };
const sample = (valueAt) =>
  Float32Array.from({ length: 41 * 31 }, (_, i) => valueAt(-1 + 0.05 * (i % 41), -0.75 + 0.05 * Math.floor(i / 41)));
/** It turns anticlockwise about (0.2, 0). */
const vortex = { x, y, components: [sample((_, up) => -up), sample((across) => across - 0.2)] };
const turnOf = ([from, to]) => (from[0] - 0.2) * to[1] - from[1] * (to[0] - 0.2);

test('the streamlines of a vortex are circles, in its sense', () => {
  const lines = streamlinesOf(vortex).filter((line) => line.length > 3);
  expect(lines.length).toBeGreaterThan(5);
  for (const line of lines) {
    const radii = line.map(([across, up]) => Math.hypot(across - 0.2, up));
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(1e-3);
    expect(turnOf(line)).toBeGreaterThan(0);
  }
});

test('arrows point along the flow', () => {
  const shafts = arrowsOf(vortex).filter((line) => line.length === 2);
  expect(shafts.length).toBeGreaterThan(100);
  expect(shafts.every((shaft) => turnOf(shaft) > 0)).toBe(true);
});

test('a click takes the line that passes nearest, however far its ends are', () => {
  const line = [
    [-9, 0],
    [9, 0],
  ];
  expect([0.4, 0.6].map((up) => nearestShape([[[0, 1]], line], [0, up]))).toEqual([1, 0]);
});
