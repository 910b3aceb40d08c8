const arrayTypes = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  uint64: BigUint64Array,
  int64: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

export type SampleType = keyof typeof arrayTypes;

/** How numbers lie in a file. */
export interface SampleEncoding {
  readonly type: SampleType;
  readonly littleEndian: boolean;
}

export const bytesPerSample = (type: SampleType): number => arrayTypes[type].BYTES_PER_ELEMENT;

/** The numbers in some bytes. The result may share the bytes, and big-endian ones are swapped in place. */
export function viewSamples(bytes: Uint8Array, { type, littleEndian }: SampleEncoding): ArrayLike<number> {
  const width = bytesPerSample(type);
  const aligned = bytes.byteOffset % width === 0 ? bytes : new Uint8Array(bytes);
  const buffer = Buffer.from(aligned.buffer, aligned.byteOffset, aligned.length);
  if (!littleEndian && width === 2) buffer.swap16();
  if (!littleEndian && width === 4) buffer.swap32();
  if (!littleEndian && width === 8) buffer.swap64();
  const samples = new arrayTypes[type](aligned.buffer as ArrayBuffer, aligned.byteOffset, aligned.length / width);
  const isWide = samples instanceof BigInt64Array || samples instanceof BigUint64Array;
  return isWide ? Float64Array.from(samples, Number) : samples;
}

/** Like `viewSamples`, as 32-bit floats. */
export function decodeFloats(bytes: Uint8Array, encoding: SampleEncoding): Float32Array {
  const samples = viewSamples(bytes, encoding);
  return samples instanceof Float32Array ? samples : new Float32Array(samples);
}
