import { bytesPerSample, type SampleEncoding, viewSamples } from '../io/samples';

export const predictors = { none: 1, horizontal: 2, floatingPoint: 3 } as const;

/** The samples of one unpacked strip or tile. A row has `rowLength` of them, in `channels` interleaved channels. */
export function undoPredictor(
  bytes: Uint8Array,
  predictor: number,
  encoding: SampleEncoding,
  { rowLength, channels }: { rowLength: number; channels: number },
): ArrayLike<number> {
  const width = bytesPerSample(encoding.type);
  if (predictor === predictors.none) return viewSamples(bytes, encoding);
  if (predictor === predictors.floatingPoint) {
    accumulate(bytes, rowLength * width, channels);
    return viewSamples(interleavePlanes(bytes, rowLength, width), { ...encoding, littleEndian: true });
  }
  // The differences are those of the bit patterns as integers, which wrap around, whatever the sample type is.
  const own = new Uint8Array(bytes);
  const type = width === 1 ? 'uint8' : width === 2 ? 'uint16' : 'uint32';
  accumulate(viewSamples(own, { ...encoding, type }) as Uint32Array, rowLength, channels);
  return viewSamples(own, { ...encoding, littleEndian: true });
}

function accumulate(values: Uint8Array | Uint32Array, rowLength: number, step: number): void {
  for (let row = 0; row < values.length; row += rowLength) {
    for (let i = row + step; i < row + rowLength; i++) values[i] += values[i - step];
  }
}

/** Each row holds the highest byte of all its samples, then the next (Adobe's TIFF Technical Note 3). */
function interleavePlanes(planes: Uint8Array, rowLength: number, width: number): Uint8Array {
  const bytes = new Uint8Array(planes.length);
  for (let row = 0; row < planes.length; row += rowLength * width) {
    for (let plane = 0; plane < width; plane++) {
      for (let i = 0; i < rowLength; i++)
        bytes[row + i * width + width - 1 - plane] = planes[row + plane * rowLength + i];
    }
  }
  return bytes;
}
