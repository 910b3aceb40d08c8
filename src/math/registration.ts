type Vector = readonly [x: number, y: number, z: number];

/** Values as [z][y][x]. An image has a depth of 1. */
export interface Field {
  readonly values: Float32Array;
  readonly size: Vector;
}

const axes = [0, 1, 2] as const;
const eachAxis = (map: (axis: 0 | 1 | 2) => number): Vector => [map(0), map(1), map(2)];
const stridesOf = (size: Vector): Vector => [1, size[0], size[0] * size[1]];
/** Axes are halved until they are no longer than this, and there every whole shift is tried. */
const searchedSide = 48;
const mostRefinements = 8;

/**
 * The shift, in samples, at which `moved` best shows what `fixed` does: moved(p + shift) ≈ fixed(p) + a constant.
 *
 * Whole shifts up to `reach` are tried on a coarse copy, and then refined level by level after Lucas and Kanade (1981).
 * Along an axis on which the pictures do not change, the shift stays near 0.
 */
export function findShift(fixed: Field, moved: Field, reach: Vector): Vector {
  const factors = eachAxis((axis) => (fixed.size[axis] > searchedSide ? 2 : 1));
  const [smoothFixed, smoothMoved] = [fixed, moved].map(smoothed);
  if (!factors.includes(2)) return refine(smoothFixed, smoothMoved, bestWholeShift(smoothFixed, smoothMoved, reach));
  const coarse = findShift(
    decimated(smoothFixed, factors),
    decimated(smoothMoved, factors),
    eachAxis((axis) => reach[axis] / factors[axis]),
  );
  return refine(
    smoothFixed,
    smoothMoved,
    eachAxis((axis) => coarse[axis] * factors[axis]),
  );
}

/** Two passes of 1-2-1 along each axis. Interpolating unsmoothed noise would pull the answer to half samples. */
function smoothed({ values, size }: Field): Field {
  let result = values;
  for (const axis of [...axes, ...axes].filter((candidate) => size[candidate] > 2)) {
    const [source, stride, last] = [result, stridesOf(size)[axis], size[axis] - 1];
    result = new Float32Array(source.length);
    for (let i = 0; i < source.length; i++) {
      const place = Math.floor(i / stride) % size[axis];
      result[i] = (source[place > 0 ? i - stride : i] + 2 * source[i] + source[place < last ? i + stride : i]) / 4;
    }
  }
  return { values: result, size };
}

function decimated(field: Field, factors: Vector): Field {
  const size = eachAxis((axis) => Math.floor(field.size[axis] / factors[axis]));
  const values = new Float32Array(size[0] * size[1] * size[2]);
  let index = 0;
  for (let z = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      const start = (z * factors[2] * field.size[1] + y * factors[1]) * field.size[0];
      for (let x = 0; x < size[0]; x++) values[index++] = field.values[start + x * factors[0]];
    }
  }
  return { values, size };
}

/** Visits each index whose place, both unshifted and shifted, lies `margin` or more inside every axis that has room. */
function forEachShared(size: Vector, shift: Vector, margin: number, visit: (index: number) => void): void {
  const inset = eachAxis((axis) => (size[axis] > 2 * margin ? margin : 0));
  const first = eachAxis((axis) => inset[axis] + Math.max(0, -shift[axis]));
  const end = eachAxis((axis) => size[axis] - inset[axis] - Math.max(0, shift[axis]));
  for (let z = first[2]; z < end[2]; z++) {
    for (let y = first[1]; y < end[1]; y++)
      for (let x = first[0]; x < end[0]; x++) visit((z * size[1] + y) * size[0] + x);
  }
}

const offsetOf = (size: Vector, shift: Vector): number => (shift[2] * size[1] + shift[1]) * size[0] + shift[0];

function bestWholeShift(fixed: Field, moved: Field, reach: Vector): Vector {
  const [xs, ys, zs] = axes.map((axis) => {
    const most = Math.min(Math.round(reach[axis]), Math.floor(fixed.size[axis] / 2.5));
    return Array.from({ length: 2 * most + 1 }, (_, i) => i - most);
  });
  const shifts = xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Vector => [x, y, z])));
  // A slight preference for small shifts settles ties that noise alone would decide.
  const costs = shifts.map((shift) => (mismatch(fixed, moved, shift) + 1e-6) * (1 + 0.02 * Math.hypot(...shift)));
  return shifts[costs.indexOf(Math.min(...costs))];
}

/** 0 for equal pictures and about 1 for unrelated ones, so that matching emptiness with emptiness gains nothing. */
function mismatch({ values: first, size }: Field, { values: second }: Field, shift: Vector): number {
  const offset = offsetOf(size, shift);
  const sums = new Float64Array(5);
  forEachShared(size, shift, 0, (i) => {
    sums[0]++;
    sums[1] += first[i];
    sums[2] += second[i + offset];
    sums[3] += first[i] ** 2 + second[i + offset] ** 2;
    sums[4] += first[i] * second[i + offset];
  });
  const [count, firstSum, secondSum, squares, products] = sums;
  const variance = squares - (firstSum ** 2 + secondSum ** 2) / count;
  return variance > 0 ? 1 - (2 * (products - (firstSum * secondSum) / count)) / variance : 1;
}

function refine(fixed: Field, moved: Field, start: Vector): Vector {
  let shift = start;
  for (let round = 0; round < mostRefinements; round++) {
    const whole = eachAxis((axis) => Math.round(shift[axis]));
    const rest = fractionalShift(fixed, moved, whole);
    shift = eachAxis((axis) => whole[axis] + Math.max(-1, Math.min(1, rest[axis])));
    if (axes.every((axis) => Math.round(shift[axis]) === whole[axis])) break;
  }
  return shift;
}

/** The least-squares step from a whole shift. Using the mean gradient of both pictures makes it good to third order. */
function fractionalShift({ values: first, size }: Field, { values: second }: Field, whole: Vector): Vector {
  const offset = offsetOf(size, whole);
  const strides = eachAxis((axis) => (size[axis] > 4 ? stridesOf(size)[axis] : 0));
  // The unknowns are the three steps and a constant, and the fifth term is the difference that they explain.
  const terms = Float64Array.of(0, 0, 0, 1, 0);
  const normal = new Float64Array(4 * 5);
  const across = (i: number, step: number) =>
    first[i + step] - first[i - step] + second[i + offset + step] - second[i + offset - step];
  forEachShared(size, whole, 2, (i) => {
    for (let axis = 0; axis < 3; axis++)
      terms[axis] = (8 * across(i, strides[axis]) - across(i, 2 * strides[axis])) / 24;
    terms[4] = first[i] - second[i + offset];
    for (let row = 0; row < 4; row++)
      for (let column = 0; column < 5; column++) normal[5 * row + column] += terms[row] * terms[column];
  });
  const damping = 1e-3 * Math.max(normal[0], normal[6], normal[12]) + Number.MIN_VALUE;
  const unknowns = [0, 0, 0, 0];
  for (let sweep = 0; sweep < 50; sweep++) {
    for (let row = 0; row < 4; row++) {
      const others = unknowns.reduce(
        (sum, value, column) => (column === row ? sum : sum + normal[5 * row + column] * value),
        0,
      );
      unknowns[row] = (normal[5 * row + 4] - others) / (normal[6 * row] + (row < 3 ? damping : Number.MIN_VALUE));
    }
  }
  return eachAxis((axis) => unknowns[axis]);
}
