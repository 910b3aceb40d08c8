import { expect, test } from 'vitest';
import { attenuatedSums } from '../../../src/compute/beer-lambert';
import { loadSparseLanes } from '../../../src/compute/sparse-lanes';
import { matrixFromRows, matrixOf } from '../../../src/math/dense/matrix';
import { seededRandom } from '../../../src/math/random';
import { multiplySparse, multiplySparseTransposed, sparseFromRows } from '../../../src/math/sparse';

test('attenuated sums follow Beer-Lambert’s law to twelve digits, from gain to deep shadow', () => {
  const amounts = matrixOf(2, 523, (material, ray) => (material === 0 ? ray / 7 - 9 : Math.sin(ray)));
  const attenuation = [
    [1, 0.4, 2],
    [3, 0, 0.5],
  ];
  const weights = [
    [1, 2, 3],
    [0, 0, 5],
  ];
  const { values } = attenuatedSums(amounts, matrixFromRows(attenuation), matrixFromRows(weights));
  const ratios = values.map((value, index) => {
    const [row, ray] = [weights[Math.floor(index / 523)], index % 523];
    const depth = (cell) =>
      attenuation[0][cell] * amounts.values[ray] + attenuation[1][cell] * amounts.values[523 + ray];
    return value / row.reduce((sum, weight, cell) => sum + weight * Math.exp(-depth(cell)), 0);
  });
  expect(Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)))).toBeLessThan(1e-12);
});

test('each lane of a sparse product is the plain product', () => {
  const random = seededRandom(3);
  const matrix = sparseFromRows(9, 7, (row, add) => {
    for (let entry = 0; entry < row; entry++) add(Math.floor(7 * random.uniform()), random.normal());
  });
  const loaded = loadSparseLanes(matrix);
  const laneOf = (values) => values.filter((_, index) => index % 4 === 2);
  const closeTo = (values) => [...values].map((value) => expect.closeTo(value, 4));
  loaded.onColumns.set(loaded.onColumns.map(() => random.normal()));
  loaded.multiply();
  expect([...laneOf(loaded.onRows)]).toEqual(closeTo(multiplySparse(matrix, laneOf(loaded.onColumns))));
  loaded.multiplyTransposed();
  expect([...laneOf(loaded.onColumns)]).toEqual(closeTo(multiplySparseTransposed(matrix, laneOf(loaded.onRows))));
});
