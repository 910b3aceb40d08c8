import { stat } from 'node:fs/promises';
import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { readBytes } from './file';

const blockBytes = 4096;

/** Follows the pointers of a binary header. It refuses any that leave the file, and serves near ones from one read. */
export class HeaderReader {
  private block: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array(0) };

  private constructor(
    readonly file: string,
    readonly size: number,
  ) {}

  static async open(file: string): Promise<HeaderReader> {
    return new HeaderReader(file, (await stat(file)).size);
  }

  async view(position: number, length: number): Promise<DataView> {
    this.checkHolds(position, length);
    if (length > limits.metadataBytes) throw this.damaged(`it claims ${length} bytes of metadata`);
    let { block } = this;
    if (position < block.start || position + length > block.start + block.bytes.length) {
      const ahead = Math.min(Math.max(length, blockBytes), this.size - position);
      block = { start: position, bytes: await readBytes(this.file, position, ahead) };
      this.block = block;
    }
    return new DataView(block.bytes.buffer, position - block.start, length);
  }

  async text(position: number, length: number): Promise<string> {
    const view = await this.view(position, length);
    return Buffer.from(view.buffer, view.byteOffset, length).toString('latin1');
  }

  checkHolds(position: number, length: number): void {
    if (position >= 0 && length >= 0 && position + length <= this.size) return;
    throw new InputError(
      `${this.file} is cut short: it has ${this.size} bytes, but needs ${position + length}. Check that the copy finished.`,
    );
  }

  damaged(cause: string): InputError {
    return damagedFile(this.file, cause);
  }
}

export const damagedFile = (file: string, cause: string): InputError =>
  new InputError(`${file} is damaged: ${cause}. Copy or export it again.`);
