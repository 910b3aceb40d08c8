import { openScan } from '../../formats/open-scan';
import { openVolume } from '../../formats/open-volume';
import type { Scan } from '../../model/scan';
import type { Volume } from '../../model/volume';
import type { Library } from './library';

const keptOpen = 8;

/** Opens the library's datasets by id, and keeps the last few open. The stages of a preview are cached by `Scan` object. */
export class OpenDatasets {
  private readonly opened = new Map<string, Promise<Scan | Volume>>();

  constructor(private readonly library: Library) {}

  async scan(id: string): Promise<Scan> {
    const { source } = await this.library.scan(id);
    return this.once(id, () => openScan(source));
  }

  async volume(id: string): Promise<Volume> {
    const { path } = await this.library.volume(id);
    return this.once(id, () => openVolume(path));
  }

  /** Has the dataset read anew, since its files may have changed. */
  forget(id: string): void {
    this.opened.delete(id);
  }

  private once<Opened extends Scan | Volume>(id: string, open: () => Promise<Opened>): Promise<Opened> {
    const opening = (this.opened.get(id) as Promise<Opened> | undefined) ?? open();
    opening.catch(() => this.forget(id));
    this.opened.delete(id);
    this.opened.set(id, opening);
    for (const oldest of [...this.opened.keys()].slice(0, -keptOpen)) this.forget(oldest);
    return opening;
  }
}
