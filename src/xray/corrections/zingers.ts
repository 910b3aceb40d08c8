import { medianOfFew } from '../../math/ranking';

/** A pixel that is this much brighter than its surroundings is a zinger. Vo's Algotom advises 5 to 10 %. */
export const zingerExcess = 0.05;

/** Makes a function that gives the median of the 3 × 3 pixels about one. Edge pixels repeat. */
export function createNeighbourMedian(values: Float32Array, columns: number): (index: number) => number {
  const neighbours = new Float32Array(9);
  return (index) => {
    const column = index % columns;
    const left = column > 0 ? -1 : 0;
    const right = column < columns - 1 ? 1 : 0;
    for (let row = 0; row < 3; row++) {
      const wanted = index + (row - 1) * columns;
      const middle = wanted < 0 || wanted >= values.length ? index : wanted;
      neighbours[3 * row] = values[middle + left];
      neighbours[3 * row + 1] = values[middle];
      neighbours[3 * row + 2] = values[middle + right];
    }
    return medianOfFew(neighbours);
  };
}

/**
 * A copy of a transmission image in which each pixel more than 5 % above its 3 × 3 median takes that median.
 * It also trims the brightest noise of a dim scan, and a true gap that is one pixel wide.
 */
export function withoutZingers(transmission: Float32Array, columns: number): Float32Array {
  const cleaned = transmission.slice();
  const medianAt = createNeighbourMedian(transmission, columns);
  const last = transmission.length - 1;
  for (let i = 0; i <= last; i++) {
    // Five of the eight neighbours must lie below this, so four that do not settle it without sorting.
    const level = transmission[i] / (1 + zingerExcess);
    const isInner = i >= columns && i + columns <= last && i % columns > 0 && i % columns < columns - 1;
    if (
      isInner &&
      Math.min(transmission[i - 1], transmission[i + 1], transmission[i - columns], transmission[i + columns]) >= level
    )
      continue;
    const median = medianAt(i);
    if (median < level) cleaned[i] = median;
  }
  return cleaned;
}
