import { deflateRatio, inflate } from '../io/inflate';

export interface Codec {
  /** The most bytes that one stored byte can become. */
  readonly ratio: number;
  /** Unpacks up to `length` bytes. Damaged data give fewer. */
  unpack(packed: Uint8Array, length: number, file: string): Uint8Array;
}

export const uncompressed: Codec = { ratio: 1, unpack: (packed) => packed };
const deflate: Codec = { ratio: deflateRatio, unpack: inflate };

/** By the value of the Compression tag. */
export const codecs = new Map<number, Codec>([
  [1, uncompressed],
  [5, { ratio: 2731, unpack: unpackLzw }],
  [8, deflate],
  [32946, deflate],
  [32773, { ratio: 64, unpack: unpackRuns }],
]);

const clearCode = 256;
const endCode = 257;
const tableSize = 4096;

/**
 * LZW, as in section 13 of TIFF 6.0. Each string of the table has already been written once,
 * so an entry is only its place and length in the output.
 */
function unpackLzw(packed: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  const starts = new Uint32Array(tableSize);
  const lengths = new Uint32Array(tableSize);
  let [written, nextCode, codeBits, previousLength] = [0, endCode + 1, 9, 0];
  let [held, heldBits, taken] = [0, 0, 0];
  while (written < length) {
    for (; heldBits < codeBits && taken < packed.length; heldBits += 8) held = (held << 8) | packed[taken++];
    if (heldBits < codeBits) break;
    heldBits -= codeBits;
    const code = (held >>> heldBits) & ((1 << codeBits) - 1);
    if (code === clearCode) {
      [nextCode, codeBits, previousLength] = [endCode + 1, 9, 0];
      continue;
    }
    if (previousLength > 0 && nextCode < tableSize) {
      starts[nextCode] = written - previousLength;
      lengths[nextCode++] = previousLength + 1;
      if (nextCode === (1 << codeBits) - 1 && codeBits < 12) codeBits++;
    }
    if (code === endCode || code >= nextCode) break;
    previousLength = code < clearCode ? 1 : Math.min(lengths[code], length - written);
    if (code < clearCode) output[written] = code;
    else for (let i = 0, from = starts[code]; i < previousLength; i++) output[written + i] = output[from + i];
    written += previousLength;
  }
  return output.subarray(0, written);
}

/** PackBits, as in section 9 of TIFF 6.0. */
function unpackRuns(packed: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  let written = 0;
  for (let taken = 0; taken + 1 < packed.length && written < length; ) {
    const header = packed[taken++];
    if (header < 128) {
      const literal = packed.subarray(taken, taken + Math.min(header + 1, length - written));
      output.set(literal, written);
      written += literal.length;
      taken += header + 1;
    } else if (header > 128) {
      output.fill(packed[taken++], written, written + 257 - header);
      written += 257 - header;
    }
  }
  return output.subarray(0, written);
}
