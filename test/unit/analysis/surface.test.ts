import { expect, test } from 'vitest';
import { extractSurface } from '../../../src/analysis/surface';
import { cross, dot } from '../../../src/analysis/vectors';
import { seededRandom } from '../../../src/math/random';
import { wholeBox } from '../../../src/model/volume';
import { expectWithin, volumeOf, work } from './measuring';

async function trianglesOf(volume, level = 0) {
  const file = Buffer.alloc(2 ** 23);
  const options = { threshold: 0.5, box: wholeBox(volume.header.grid), level, layer: 0 };
  await extractSurface(volume, options, async (bytes, position) => file.set(bytes, position), work);
  return Array.from({ length: file.readUInt32LE(80) }, (_, triangle) =>
    [1, 2, 3].map((vertex) => [0, 1, 2].map((axis) => file.readFloatLE(84 + 50 * triangle + 12 * vertex + 4 * axis))),
  );
}

const enclosedVolume = (triangles) => triangles.reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0);

/** Closed and consistently wound: every edge is run once in each direction. */
function expectWatertight(triangles) {
  const edges = triangles.flatMap((corners) => corners.map((from, i) => [from.join(), corners[(i + 1) % 3].join()]));
  const forward = new Set(edges.map((edge) => edge.join('>')));
  expect(forward.size).toBe(edges.length);
  expect(edges.filter(([from, to]) => !forward.has(`${to}>${from}`))).toEqual([]);
}

test.each([0, 1])('a ball’s surface at level %i is closed, in its place, and holds its volume', async (level) => {
  const distance = (x, y, z) => Math.hypot(x - 3, y + 1, z - 7);
  const grid = { size: [60, 50, 90], spacing: [0.1, 0.12, 0.08], centre: [2.5, -1, 6] };
  const triangles = await trianglesOf(await volumeOf(grid, (x, y, z) => 2.5 - distance(x, y, z)), level);
  expectWatertight(triangles);
  expectWithin(enclosedVolume(triangles), (4 / 3) * Math.PI * 8, 0.01);
  expect(triangles.flat().filter((vertex) => Math.abs(distance(...vertex) - 2) > 0.01)).toEqual([]);
});

test('noise that reaches the volume’s faces still gives a closed surface', async () => {
  const triangles = await trianglesOf(await volumeOf({ size: [17, 16, 15] }, seededRandom(8).uniform));
  expectWatertight(triangles);
  expect(enclosedVolume(triangles)).toBeGreaterThan(0);
});
