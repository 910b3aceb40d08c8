import { limits } from '../../model/limits';
import type { HeaderReader } from '../io/header-reader';

/** The tags that reading needs (TIFF 6.0). */
export const tags = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  xResolution: 282,
  yResolution: 283,
  planarConfiguration: 284,
  resolutionUnit: 296,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  sampleFormat: 339,
} as const;

const rationalType = 5;
const typeBytes: Readonly<Record<number, number>> = { 1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 16: 8 };

interface Entry {
  readonly type: number;
  readonly count: number;
  /** Where in the file the values lie. */
  readonly position: number;
}

/** The tags of one page. Their values stay in the file until they are asked for. */
export class Directory {
  constructor(
    readonly reader: HeaderReader,
    readonly littleEndian: boolean,
    private readonly entries: ReadonlyMap<number, Entry>,
    /** Whether another page follows. */
    readonly hasNext: boolean,
  ) {}

  has(tag: number): boolean {
    return this.entries.has(tag);
  }

  /** The values of a tag, or those from `first` on; no more than `most`. */
  async numbers(tag: number, first = 0, most = Number.POSITIVE_INFINITY): Promise<number[]> {
    const entry = this.entries.get(tag);
    if (entry === undefined) return [];
    const width = typeBytes[entry.type];
    const count = Math.max(0, Math.min(most, entry.count - first));
    const view = await this.reader.view(entry.position + first * width, count * width);
    const at = (position: number, bytes: number) => unsignedAt(view, position, bytes, this.littleEndian);
    return Array.from({ length: count }, (_, i) =>
      entry.type === rationalType ? at(8 * i, 4) / at(8 * i + 4, 4) : at(i * width, width),
    );
  }

  async number(tag: number, fallback: number): Promise<number> {
    return (await this.numbers(tag, 0, 1))[0] ?? fallback;
  }

  async text(tag: number): Promise<string> {
    const entry = this.entries.get(tag);
    return entry === undefined ? '' : this.reader.text(entry.position, entry.count);
  }
}

function unsignedAt(view: DataView, position: number, bytes: number, littleEndian: boolean): number {
  if (bytes === 1) return view.getUint8(position);
  if (bytes === 2) return view.getUint16(position, littleEndian);
  return bytes === 4 ? view.getUint32(position, littleEndian) : Number(view.getBigUint64(position, littleEndian));
}

/** Walks the pages of a TIFF or BigTIFF file. */
export async function* readDirectories(reader: HeaderReader): AsyncGenerator<Directory> {
  const start = await reader.view(0, 8);
  const order = await reader.text(0, 2);
  const littleEndian = order === 'II';
  const version = start.getUint16(2, littleEndian);
  if (!['II', 'MM'].includes(order) || ![42, 43].includes(version)) {
    throw reader.damaged('it does not start as a TIFF file does');
  }
  const [pointerBytes, countBytes] = version === 42 ? [4, 2] : [8, 8];
  const entryBytes = 4 + 2 * pointerBytes;
  const unsigned = async (position: number, bytes: number) =>
    unsignedAt(await reader.view(position, bytes), 0, bytes, littleEndian);

  const visited = new Set<number>();
  for (let position = await unsigned(pointerBytes, pointerBytes); position !== 0; ) {
    if (visited.has(position)) throw reader.damaged('its pages form a loop');
    if (visited.add(position).size > limits.views) throw reader.damaged(`it has over ${limits.views} pages`);
    const tableStart = position + countBytes;
    const tableBytes = (await unsigned(position, countBytes)) * entryBytes;
    const table = await reader.view(tableStart, tableBytes + pointerBytes);
    const field = (offset: number, bytes: number) => unsignedAt(table, offset, bytes, littleEndian);
    const entries = new Map<number, Entry>();
    for (let offset = 0; offset < tableBytes; offset += entryBytes) {
      const [type, count] = [field(offset + 2, 2), field(offset + 4, pointerBytes)];
      if (typeBytes[type] === undefined) continue;
      const slot = offset + 4 + pointerBytes;
      const fitsSlot = count * typeBytes[type] <= pointerBytes;
      entries.set(field(offset, 2), {
        type,
        count,
        position: fitsSlot ? tableStart + slot : field(slot, pointerBytes),
      });
    }
    position = field(tableBytes, pointerBytes);
    yield new Directory(reader, littleEndian, entries, position !== 0);
  }
}
