import { expect, test } from 'vitest';
import { addDifferencesTransposed, differencesOf, edgeSums, innerEdges } from '../../../src/math/differences';
import { seededRandom } from '../../../src/math/random';
import { dot } from '../../../src/math/vectors';

test.each([
  { columns: 5, rows: 3 },
  { columns: 1, rows: 4 },
  { columns: 4, rows: 1 },
])('the transpose is the adjoint on $columns × $rows pixels', (shape) => {
  const random = seededRandom(1);
  const image = Float64Array.from({ length: shape.columns * shape.rows }, () => random.normal());
  const edges = innerEdges(shape).map((inside) => inside * random.normal());
  const back = new Float64Array(image.length);
  addDifferencesTransposed(back, 1, edges, shape);
  expect(dot(image, back)).toBeCloseTo(dot(differencesOf(image, shape), edges), 12);
});

test('a corner has two neighbours, and a side three', () => {
  const shape = { columns: 3, rows: 3 };
  expect([...edgeSums(innerEdges(shape), shape)]).toEqual([2, 3, 2, 3, 4, 3, 2, 3, 2]);
});
