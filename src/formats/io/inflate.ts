import { constants, inflateSync } from 'node:zlib';
import { messageOf } from '../../model/errors';
import { damagedFile } from './header-reader';

/** Deflate cannot pack tighter, so a header that claims more is false. */
export const deflateRatio = 1032;

/** Unpacks a zlib stream that may hold no more than `mostBytes`. */
export function inflate(packed: Uint8Array, mostBytes: number, file: string): Uint8Array {
  try {
    const chunkSize = Math.max(constants.Z_MIN_CHUNK, Math.min(mostBytes + 1, 8 * packed.length));
    return inflateSync(packed, { maxOutputLength: Math.max(1, mostBytes), chunkSize });
  } catch (error) {
    throw damagedFile(file, `its compressed data cannot be unpacked (${messageOf(error)})`);
  }
}
