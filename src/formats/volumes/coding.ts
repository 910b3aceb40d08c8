import { bytesOf } from '../io/file';

/** A stored number stands for the value `intercept + slope * stored`. */
export interface Scaling {
  readonly slope: number;
  readonly intercept: number;
}

const integerTypes = {
  uint8: { array: Uint8Array, least: 0, most: 255 },
  int8: { array: Int8Array, least: -128, most: 127 },
  uint16: { array: Uint16Array, least: 0, most: 65_535 },
} as const;

/** How a whole volume's values are stored. */
export interface Coding extends Scaling {
  readonly type: keyof typeof integerTypes | 'float32';
}

export type ValueRange = readonly [low: number, high: number];

export const floats: Coding = { type: 'float32', slope: 1, intercept: 0 };

/** Spreads a range over all the numbers of a type. */
export function codingOver([low, high]: ValueRange, type: keyof typeof integerTypes): Coding {
  const { least, most } = integerTypes[type];
  const slope = high > low ? (high - low) / (most - least) : 1;
  return { type, slope, intercept: low - least * slope };
}

/** The values that the lowest and the highest stored number stand for. Nothing for floats. */
export function rangeOf({ type, slope, intercept }: Coding): ValueRange | undefined {
  if (type === 'float32') return undefined;
  return [intercept + slope * integerTypes[type].least, intercept + slope * integerTypes[type].most];
}

/** Values beyond the range are clipped, and NaN becomes the lowest number. */
export function quantise(values: Float32Array, { type, slope, intercept }: Coding) {
  if (type === 'float32') return values;
  const { array, least, most } = integerTypes[type];
  const stored = new array(values.length);
  for (let i = 0; i < values.length; i++) {
    const level = (values[i] - intercept) / slope;
    stored[i] = level > least ? Math.min(most, Math.floor(level + 0.5)) : least;
  }
  return stored;
}

/** Little-endian. */
export const encodeValues = (values: Float32Array, coding: Coding): Uint8Array => bytesOf(quantise(values, coding));

/** Gathers the statistics of the finite values, slab by slab. */
export class Tally {
  private least = Number.POSITIVE_INFINITY;
  private most = Number.NEGATIVE_INFINITY;
  private areWhole = true;
  private count = 0;
  private sum = 0;
  private squares = 0;

  add(values: ArrayLike<number>): void {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) continue;
      if (value < this.least) this.least = value;
      if (value > this.most) this.most = value;
      this.areWhole &&= Number.isInteger(value);
      this.count++;
      this.sum += value;
      this.squares += value * value;
    }
  }

  get range(): ValueRange {
    return this.count === 0 ? [0, 0] : [this.least, this.most];
  }

  /** Like `range`, but widened so that whole numbers keep their exact values in 16 bits, where they fit. */
  get exactRange(): ValueRange {
    const [low, high] = this.range;
    return [low, this.areWhole ? Math.max(high, low + integerTypes.uint16.most) : high];
  }

  get mean(): number {
    return this.sum / Math.max(1, this.count);
  }

  get deviation(): number {
    return Math.sqrt(Math.max(0, this.squares / Math.max(1, this.count) - this.mean ** 2));
  }
}
