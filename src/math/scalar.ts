export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export const roundTo = (value: number, decimals: number): number => Number(value.toFixed(decimals)) + 0;

/** An index beyond either end of an array, mirrored back in: −1 is 0, and `length` is `length − 1`. */
export function mirrorIndex(index: number, length: number): number {
  const turn = ((index % (2 * length)) + 2 * length) % (2 * length);
  return turn < length ? turn : 2 * length - 1 - turn;
}
