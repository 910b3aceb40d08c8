import { expect, test } from 'vitest';
import { adam } from '../../../src/math/adam';

const bowl = ([x, y], gradient) => gradient.set([1000 * (x - 1), 0.001 * (y + 2)]);

test('the first step is the learning rate, whatever the slope, and the last ones reach the floor', () => {
  const after = (steps) => [...adam(bowl, Float64Array.of(0, 0), { steps, learningRate: 0.1 })];
  expect(after(1)).toEqual([expect.closeTo(0.1, 5), expect.closeTo(-0.1, 5)]);
  expect(after(400)).toEqual([expect.closeTo(1, 4), expect.closeTo(-2, 4)]);
});
