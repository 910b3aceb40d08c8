import { addProduct, type Block, flipped, partOf, reserveBlocks } from '../../compute/dense-blocks';
import type { Product } from '../../math/krylov';
import type { Functional } from './functional';

/**
 * The inverse of the normal matrix without shaking and with a clamped rim: sine transforms in x and y, and then one
 * five-band system in time for each mode. Without it, this fourth-order problem would take thousands of steps.
 */
export function preconditionerOf(functional: Functional, free: Uint8Array): Product {
  const { grid, times, placeWeights } = functional;
  const [columns, rows] = grid.size;
  const { sinesX, sinesY, field, halfway, modes } = reserveBlocks({
    sinesX: [columns, columns - 2],
    sinesY: [rows, rows - 2],
    field: [times * rows, columns],
    halfway: [times * rows, columns - 2],
    modes: [times * (rows - 2), columns - 2],
  });
  fillSines(sinesX);
  fillSines(sinesY);
  const factors = factorModes(functional);
  const pictures = Array.from({ length: times }, (_, time) => ({
    inY: partOf(halfway, time * rows, 0, rows),
    inModes: partOf(modes, time * (rows - 2), 0, rows - 2),
  }));
  const scales = Float64Array.from(free, (isFree, at) => isFree / placeWeights[at % placeWeights.length]);
  return (input, output) => {
    multiplyInto(field.values, input, scales);
    halfway.values.fill(0);
    modes.values.fill(0);
    addProduct(halfway, 1, field, sinesX);
    for (const { inY, inModes } of pictures) addProduct(inModes, 1, flipped(sinesY), inY);
    solveModes(factors, modes.values, modes.values.length / times);
    halfway.values.fill(0);
    field.values.fill(0);
    for (const { inY, inModes } of pictures) addProduct(inY, 1, sinesY, inModes);
    addProduct(field, 1, halfway, flipped(sinesX));
    multiplyInto(output, field.values, scales);
  };
}

/** The orthonormal DST-I, as [node][mode], with zeros for the two outer nodes. */
function fillSines({ values, rows, columns }: Block): void {
  for (let node = 1; node < rows - 1; node++)
    for (let mode = 0; mode < columns; mode++)
      values[node * columns + mode] = Math.sqrt(2 / (rows - 1)) * Math.sin((Math.PI * node * (mode + 1)) / (rows - 1));
}

/** L D Lᵀ of every mode, as [time][mode] so that a sweep takes all modes at once: 1/D, and the two bands below. */
interface ModeFactors {
  readonly inverse: Float64Array;
  readonly near: Float64Array;
  readonly far: Float64Array;
}

function factorModes(functional: Functional): ModeFactors {
  const { grid, times } = functional;
  const [alongX, alongY] = grid.size.map((count, axis) =>
    Array.from(
      { length: count - 2 },
      (_, mode) => ((2 / grid.spacing[axis]) * Math.sin((Math.PI * (mode + 1)) / (2 * count - 2))) ** 2,
    ),
  );
  const stiffnesses = alongY.flatMap((ofY) => alongX.map((ofX) => ofX + ofY));
  const count = stiffnesses.length;
  const [inverse, near, far] = [0, 1, 2].map(() => new Float64Array(times * count));
  for (const [mode, stiffness] of stiffnesses.entries()) {
    const bands = timeMatrix(functional, stiffness);
    for (let time = 0, at = mode; time < times; time++, at += count) {
      const farEntry = bands[2][time];
      const nearEntry = bands[1][time] - (time > 1 ? farEntry * near[at - count] : 0);
      if (time > 1) far[at] = farEntry * inverse[at - 2 * count];
      if (time > 0) near[at] = nearEntry * inverse[at - count];
      inverse[at] = 1 / (bands[0][time] - near[at] * nearEntry - far[at] * farEntry);
    }
  }
  return { inverse, near, far };
}

/** As [distance below the diagonal][row]. The last `stiffness` on the diagonal stands for what the slope sensors pin down. */
function timeMatrix({ times, timeStep, timeWeights, kappa }: Functional, stiffness: number): Float64Array[] {
  const bands = [0, 1, 2].map(() => new Float64Array(times));
  bands[0].fill(kappa * (1 + stiffness + stiffness ** 2) + stiffness);
  const addSquare = (first: number, taps: readonly number[], weight: number) => {
    for (let high = 0; high < taps.length; high++)
      for (let low = 0; low <= high; low++) bands[high - low][first + high] += weight * taps[high] * taps[low];
  };
  const inTime = 1 / timeStep ** 2;
  for (const [time, weight] of timeWeights.entries()) {
    if (time === 0) addSquare(0, [stiffness - 2 * inTime, 2 * inTime], weight ** 2);
    else addSquare(time - 1, [inTime, stiffness - 2 * inTime, inTime], weight ** 2);
    addSquare(time, [-1, 1], kappa * (1 + stiffness) * inTime);
  }
  return bands;
}

function solveModes({ inverse, near, far }: ModeFactors, values: Float64Array, count: number): void {
  const last = values.length - count;
  const twice = 2 * count;
  for (let at = count; at < twice; at++) values[at] -= near[at] * values[at - count];
  for (let at = twice; at < values.length; at++)
    values[at] -= near[at] * values[at - count] + far[at] * values[at - twice];
  for (let at = last; at < values.length; at++) values[at] *= inverse[at];
  for (let at = last - count; at < last; at++)
    values[at] = values[at] * inverse[at] - near[at + count] * values[at + count];
  for (let at = last - count - 1; at >= 0; at--)
    values[at] =
      values[at] * inverse[at] - near[at + count] * values[at + count] - far[at + twice] * values[at + twice];
}

function multiplyInto(target: Float64Array, values: Float64Array, scales: Float64Array): void {
  for (let at = 0; at < scales.length; at++) target[at] = values[at] * scales[at];
}
