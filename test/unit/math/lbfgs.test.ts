import { expect, test } from 'vitest';
import { lbfgs } from '../../../src/math/lbfgs';

function rosenbrock([x, y], gradient) {
  gradient.set([-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)]);
  return (1 - x) ** 2 + 100 * (y - x * x) ** 2;
}

test('it follows Rosenbrock’s valley to its floor, always downhill', () => {
  const { point, costs } = lbfgs(rosenbrock, [-1.2, 1], { iterations: 60 });
  for (const value of point) expect(value).toBeCloseTo(1, 5);
  expect(costs).toEqual([...costs].sort((a, b) => b - a));
});

test('a bound holds one unknown while the other finds its best', () => {
  const { point } = lbfgs(rosenbrock, [-1.2, 0], { iterations: 60, bounds: [-2, 0.5] });
  expect(point[0]).toBe(0.5);
  expect(point[1]).toBeCloseTo(0.25, 5);
});

test('it backs away from where the cost is undefined', () => {
  const barrier = ([x], gradient) => {
    gradient[0] = 100 - 1 / x;
    return 100 * x - Math.log(x);
  };
  expect(lbfgs(barrier, [0.5], { iterations: 50 }).point[0]).toBeCloseTo(0.01, 6);
});

test('the watcher can stop it', () => {
  const { costs } = lbfgs(rosenbrock, [-1.2, 1], { iterations: 60, onIteration: (_, __, count) => count === 3 });
  expect(costs).toHaveLength(4);
});
