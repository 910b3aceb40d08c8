import { fftNd, nextPowerOfTwo, signedIndex } from '../../math/fft';
import { clamp } from '../../math/scalar';
import { lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import type { Band } from '../band';
import { type Geometry, magnification, type Pair } from '../geometry';

/** Planck's constant times the speed of light, in keV mm. */
const wavelengthTimesEnergy = 1.23984e-6;

/**
 * The width √α of Paganin's filter, in columns and rows, with α = z λ (δ/β) / 4π.
 * A cone beam acts like a parallel one whose distance z and pixel are both divided by the magnification.
 */
export function paganinWidth(geometry: Geometry, energyKev: number, axisToDetector: number, deltaBeta: number): Pair {
  const zoom = magnification(geometry);
  const alpha = ((axisToDetector / zoom) * (wavelengthTimesEnergy / energyKev) * deltaBeta) / (4 * Math.PI);
  return [(Math.sqrt(alpha) * zoom) / geometry.pixel[0], (Math.sqrt(alpha) * zoom) / geometry.pixel[1]];
}

/** The pixels to either side at which the filter is cut off. Less than 0.2 % of its weight lies beyond. */
export const paganinReach = (width: number): number => Math.ceil(8 * width) + 8;

/** The side of the tiles that an axis is filtered in. */
export function paganinTile(width: number, length: number): number {
  const reach = paganinReach(width);
  return nextPowerOfTwo(Math.min(length + 2 * reach, Math.max(6 * reach, 128)));
}

/**
 * Paganin's (2002) phase retrieval: divides the spectrum of the transmission by 1 + α k². It assumes one material.
 *
 * It gives the wanted rows of a band that has `paganinReach` more on both sides, or ends where the view does; the
 * view's edge values repeat. The filter has a finite reach, so the result does not depend on the band.
 */
export function retrievePhase(band: Band, wanted: Range, width: Pair): Band {
  const reach: Pair = [paganinReach(width[0]), paganinReach(width[1])];
  const tile: Pair = [paganinTile(width[0], band.columns), paganinTile(width[1], lengthOf(wanted))];
  const response = responseFor(width, tile);
  const result = { values: new Float32Array(band.columns * lengthOf(wanted)), columns: band.columns, rows: wanted };
  const columnParts = splitRange(wholeRange(band.columns), tile[0] - 2 * reach[0]);
  const parts = splitRange(wanted, tile[1] - 2 * reach[1]).flatMap((rows) =>
    columnParts.map((columns) => ({ rows, columns })),
  );
  const pairs = new Float64Array(2 * tile[0] * tile[1]);

  // The filter is real, so one transform takes two tiles, as its real and its imaginary part.
  for (const { first, end } of splitRange(wholeRange(parts.length), 2)) {
    pairs.fill(0);
    for (let part = first; part < end; part++) loadTile(band, parts[part], reach, tile, pairs.subarray(part - first));
    fftNd(pairs, [tile[1], tile[0]]);
    for (let i = 0; i < pairs.length; i++) pairs[i] *= response[i >> 1];
    fftNd(pairs, [tile[1], tile[0]], 'inverse');
    for (let part = first; part < end; part++)
      storeTile(result, parts[part], reach, tile, pairs.subarray(part - first));
  }
  return result;
}

interface Part {
  readonly columns: Range;
  readonly rows: Range;
}

function loadTile({ values, columns, rows }: Band, part: Part, reach: Pair, tile: Pair, pairs: Float64Array): void {
  for (let y = 0; y < tile[1]; y++) {
    const start = (clamp(part.rows.first - reach[1] + y, rows.first, rows.end - 1) - rows.first) * columns;
    for (let x = 0; x < tile[0]; x++) {
      pairs[2 * (y * tile[0] + x)] = values[start + clamp(part.columns.first - reach[0] + x, 0, columns - 1)];
    }
  }
}

function storeTile({ values, columns, rows }: Band, part: Part, reach: Pair, tile: Pair, pairs: Float64Array): void {
  for (let y = 0; y < lengthOf(part.rows); y++) {
    const start = (part.rows.first - rows.first + y) * columns + part.columns.first;
    for (let x = 0; x < lengthOf(part.columns); x++)
      values[start + x] = pairs[2 * ((y + reach[1]) * tile[0] + x + reach[0])];
  }
}

let lastResponse: { key: string; values: Float64Array } | undefined;

/** Every view of a slab needs the same response, so the last one is kept. */
function responseFor(width: Pair, tile: Pair): Float64Array {
  const key = `${width} ${tile}`;
  if (lastResponse?.key !== key) lastResponse = { key, values: truncatedResponse(width, tile) };
  return lastResponse.values;
}

/** The filter's kernel, found on a grid that depends on its width alone, then cut off, scaled to a sum of 1 and transformed. */
function truncatedResponse(width: Pair, tile: Pair): Float64Array {
  const reach = width.map(paganinReach);
  const side = reach.map((length) => nextPowerOfTwo(2 * length + 1));
  const kernel = new Float64Array(2 * side[0] * side[1]);
  const phase = (index: number, axis: number) =>
    (2 * Math.PI * width[axis] * signedIndex(index, side[axis])) / side[axis];
  for (let y = 0; y < side[1]; y++) {
    for (let x = 0; x < side[0]; x++) kernel[2 * (y * side[0] + x)] = 1 / (1 + phase(x, 0) ** 2 + phase(y, 1) ** 2);
  }
  fftNd(kernel, [side[1], side[0]], 'inverse');

  const pairs = new Float64Array(2 * tile[0] * tile[1]);
  const place = (x: number, y: number, size: readonly number[]) =>
    2 * ((y & (size[1] - 1)) * size[0] + (x & (size[0] - 1)));
  for (let y = -reach[1]; y <= reach[1]; y++) {
    for (let x = -reach[0]; x <= reach[0]; x++) pairs[place(x, y, tile)] = kernel[place(x, y, side)];
  }
  fftNd(pairs, [tile[1], tile[0]]);
  return Float64Array.from({ length: tile[0] * tile[1] }, (_, i) => pairs[2 * i] / pairs[0]);
}
