import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { asInputError, messageOf } from '../../model/errors';
import type { ImageStack } from '../../model/scan';
import { checkStackSize, type StackSize } from '../images/stack';
import { readInto } from './file';
import { damagedFile, type HeaderReader } from './header-reader';
import { deflateRatio } from './inflate';
import { bytesPerSample, decodeFloats, type SampleEncoding } from './samples';

const blockBytes = 2 ** 18;
/** A stack up to this size stays in memory once it is unpacked. */
const keptBytes = 2 ** 27;

/** Unpacks a gzip stream from front to back. It holds no file open, so it can be dropped at any point. */
export class GzipCursor {
  private readonly pieces: AsyncIterator<Buffer>;
  private rest: Buffer = Buffer.alloc(0);

  constructor(
    private readonly file: string,
    offset: number,
  ) {
    const unpacked = createGunzip({ chunkSize: blockBytes });
    pipeline(Readable.from(blocksOf(file, offset), { objectMode: false }), unpacked, () => {});
    this.pieces = unpacked[Symbol.asyncIterator]();
  }

  async take(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length; ) {
      if (this.rest.length === 0 && !(await this.advance())) throw damagedFile(this.file, 'it holds too few values');
      const count = this.rest.copy(bytes, filled);
      this.rest = this.rest.subarray(count);
      filled += count;
    }
    return bytes;
  }

  /** Unpacks the next piece, if there is one. The checksum is tested on reaching the end. */
  async advance(): Promise<boolean> {
    const { done, value } = await this.pieces.next().catch((error: unknown) => {
      throw (
        asInputError(error) ?? damagedFile(this.file, `its compressed data cannot be unpacked (${messageOf(error)})`)
      );
    });
    if (!done) this.rest = value;
    return !done;
  }
}

async function* blocksOf(file: string, offset: number): AsyncGenerator<Uint8Array> {
  for (let position = offset; ; position += blockBytes) {
    const block = Buffer.alloc(blockBytes);
    const count = await readInto(file, position, block);
    if (count === 0) return;
    yield block.subarray(0, count);
  }
}

/**
 * Images in a gzip stream that starts at `offset`, after `skipped` unpacked bytes. Reading forward unpacks each once;
 * going back in a large stack starts again from the front.
 */
export function gzipStack(
  reader: HeaderReader,
  { offset, skipped }: { offset: number; skipped: number },
  size: StackSize,
  encoding: SampleEncoding,
): ImageStack {
  checkStackSize(reader.file, size);
  const rowBytes = size.columns * bytesPerSample(encoding.type);
  const imageBytes = size.rows * rowBytes;
  reader.checkHolds(offset, Math.ceil((skipped + size.count * imageBytes) / deflateRatio));
  const kept = new Map<number, Uint8Array>();
  let place: { cursor: GzipCursor; next: number } | undefined;

  async function imageAt(image: number): Promise<Uint8Array> {
    const known = kept.get(image);
    if (known) return known;
    if (!place || place.next > image) {
      const cursor = new GzipCursor(reader.file, offset);
      await cursor.take(skipped);
      place = { cursor, next: 0 };
    }
    for (; place.next <= image; place.next++) {
      if (size.count * imageBytes > keptBytes) kept.clear();
      const bytes = await place.cursor.take(imageBytes);
      if (place.next === size.count - 1) await place.cursor.advance();
      kept.set(place.next, bytes);
    }
    return imageAt(image);
  }

  let queue: Promise<unknown> = Promise.resolve();
  return {
    ...size,
    async read(image, { first, end }) {
      const turn = queue.then(() => imageAt(image));
      queue = turn.catch(() => (place = undefined));
      return decodeFloats((await turn).slice(first * rowBytes, end * rowBytes), encoding);
    },
  };
}
