export interface AdamOptions {
  readonly steps: number;
  /** About the most that an unknown moves in one step. */
  readonly learningRate: number;
  /** Called after every step, counted from 1. It may throw to cancel. */
  onStep?(step: number, point: Float64Array): void;
}

const gradientMemory = 0.9;
const squareMemory = 0.999;
const leastScale = 1e-8;

/** Kingma and Ba's (2015) descent, with its usual constants. `gradientAt` fills in its second argument. */
export function adam(
  gradientAt: (point: Float64Array, gradient: Float64Array) => void,
  start: Float64Array,
  { steps, learningRate, onStep }: AdamOptions,
): Float64Array {
  const point = start.slice();
  const [gradient, mean, meanSquare] = [0, 1, 2].map(() => new Float64Array(point.length));
  for (let step = 1; step <= steps; step++) {
    gradientAt(point, gradient);
    const rate = learningRate / (1 - gradientMemory ** step);
    const unbias = 1 / (1 - squareMemory ** step);
    for (let i = 0; i < point.length; i++) {
      mean[i] = gradientMemory * mean[i] + (1 - gradientMemory) * gradient[i];
      meanSquare[i] = squareMemory * meanSquare[i] + (1 - squareMemory) * gradient[i] * gradient[i];
      point[i] -= (rate * mean[i]) / (Math.sqrt(unbias * meanSquare[i]) + leastScale);
    }
    onStep?.(step, point);
  }
  return point;
}
