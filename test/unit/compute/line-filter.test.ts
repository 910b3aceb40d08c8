import { expect, test } from 'vitest';
import { createLineFilter, paddedLength, responseOf } from '../../../src/compute/line-filter';
import { negativeLogarithm } from '../../../src/compute/logarithm';
import { seededRandom } from '../../../src/math/random';

test.each([
  [1, 9],
  [6, 30],
  [11, 61],
])('%i lines of %i columns are convolved as the direct sum would', (lines, columns) => {
  const random = seededRandom(lines);
  const kernel = (lag) => (Math.abs(lag) <= 3 ? Math.sin(lag + 1) : 0);
  const shape = { lines, columns, firstOutput: -2, outputColumns: columns + 3 };
  const filter = createLineFilter(shape, responseOf(paddedLength(shape), kernel));
  const isEnd = (i) => i % columns === 0 || i % columns === columns - 1;
  const input = filter.input.map((_, i) => (isEnd(i) ? 0 : random.normal()));
  filter.input.set(input);
  filter.weights.fill(2);
  const direct = (line, column) =>
    input
      .subarray(line * columns, (line + 1) * columns)
      .reduce((sum, value, i) => sum + 2 * value * kernel(column - i), 0);
  const output = [...filter.apply()];
  expect(output).toEqual(output.map((_, i) => expect.closeTo(direct(i % lines, Math.floor(i / lines) - 2), 4)));
});

test('the logarithm is good to single precision over the whole range, and clamps at its floor', () => {
  const values = Float32Array.from({ length: 5003 }, (_, i) => Math.exp((i - 4000) / 70));
  const logarithms = values.slice();
  negativeLogarithm(logarithms, 1e-20);
  const exact = (value) => -Math.log(Math.max(value, 1e-20));
  const errors = [...values].map(
    (value, i) => Math.abs(logarithms[i] - exact(value)) / (Math.abs(exact(value)) + 1e-3),
  );
  expect(Math.max(...errors)).toBeLessThan(4e-7);
});
