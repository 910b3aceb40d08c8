import { type FileHandle, open } from 'node:fs/promises';
import type { Reading } from '../../model/readings';
import { bytesOf } from '../io/file';
import type { SampleType } from '../io/samples';
import { encodeNpyHeader, writtenHeaderBytes } from './header';

export function sampleTypeOf({ values }: Reading): SampleType {
  if (values instanceof Uint16Array) return 'uint16';
  return values instanceof Float32Array ? 'float32' : 'float64';
}

/** A NumPy file that grows along its first axis. Its header counts only the frames that `commit` has been told of. */
export class GrowingArray {
  private constructor(
    private readonly handle: FileHandle,
    private readonly file: string,
    private readonly frameShape: readonly number[],
    private readonly type: SampleType,
    private readonly isSingle: boolean,
  ) {}

  /** Makes an empty array for frames like this one. A single frame keeps its own shape. */
  static async create(file: string, like: Reading, isSingle = false): Promise<GrowingArray> {
    const array = new GrowingArray(await open(file, 'wx'), file, like.shape, sampleTypeOf(like), isSingle);
    await array.commit(0);
    return array;
  }

  async write(index: number, frame: Reading): Promise<void> {
    const length = this.frameShape.reduce((product, size) => product * size, 1);
    if (frame.values.length !== length || sampleTypeOf(frame) !== this.type) {
      throw new Error(`A frame of ${this.file} differs in size or type from the first.`);
    }
    await this.writeAt(writtenHeaderBytes + index * frame.values.byteLength, bytesOf(frame.values));
  }

  /** Waits until the frames are on the disk itself, and only then has the header claim them. */
  async commit(frames: number): Promise<void> {
    if (frames > 0) await this.handle.datasync();
    const shape = this.isSingle && frames === 1 ? this.frameShape : [frames, ...this.frameShape];
    await this.writeAt(0, encodeNpyHeader(shape, this.type));
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  private async writeAt(position: number, bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length; ) {
      done += (await this.handle.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
    }
  }
}
