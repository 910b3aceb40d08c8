import { limits } from '../../model/limits';
import { readBytes } from '../io/file';
import { HeaderReader } from '../io/header-reader';

/** Stretches of the file that, one after another, hold a stream. */
type Extents = { position: number; length: number }[];

interface Entry {
  readonly firstSector: number;
  readonly size: number;
}

const signature = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1';
/** Sector and entry numbers from here on are marks, such as the end of a chain. */
const firstMark = 0xfffffffa;
const [entryBytes, miniSectorBytes, miniStreamCutoff, headerTableSectors] = [128, 64, 4096, 109];
const [storageType, streamType] = [1, 2];

/** An OLE compound file ([MS-CFB]) that stays on disk: only its tables are loaded, and streams are read in pieces. */
export class CompoundFile {
  private readonly streams = new Map<string, Entry>();
  private readonly extents = new Map<Entry, Extents>();
  private table: Uint32Array = new Uint32Array(0);
  private miniTable: Uint32Array = new Uint32Array(0);
  private miniStream: Extents = [];

  private constructor(
    private readonly reader: HeaderReader,
    private readonly sectorBytes: number,
  ) {}

  static async open(file: string): Promise<CompoundFile> {
    const reader = await HeaderReader.open(file);
    if ((await reader.text(0, 8)) !== signature) throw reader.damaged('it does not start as a compound file does');
    const header = await reader.view(0, 512);
    const shift = header.getUint16(30, true);
    if (shift !== 9 && shift !== 12) throw reader.damaged('its sectors have no valid size');
    const compound = new CompoundFile(reader, 2 ** shift);
    await compound.loadTable(header);
    compound.miniTable = new Uint32Array((await compound.readChain(header.getUint32(60, true))).buffer);
    compound.loadDirectory(await compound.readChain(header.getUint32(48, true)));
    return compound;
  }

  /** The length of a stream such as `ImageInfo/Angles`, or nothing if there is none. Case does not count. */
  sizeOf(name: string): number | undefined {
    return this.streams.get(name.toLowerCase())?.size;
  }

  async read(name: string, start: number, length: number): Promise<Uint8Array> {
    const entry = this.streams.get(name.toLowerCase());
    if (entry === undefined || start + length > entry.size)
      throw this.reader.damaged(`${name} is missing or too short`);
    const extents = this.extents.get(entry) ?? this.locate(entry);
    this.extents.set(entry, extents);
    return this.readExtents(this.slice(extents, start, length));
  }

  private async loadTable(header: DataView): Promise<void> {
    const count = header.getUint32(44, true);
    this.reader.checkHolds(0, count * this.sectorBytes);
    if (count * this.sectorBytes > 4 * limits.metadataBytes) throw this.reader.damaged('its sector table is too large');
    const sectors = Array.from({ length: headerTableSectors }, (_, i) => header.getUint32(76 + 4 * i, true));
    for (let next = header.getUint32(68, true); sectors.length < count; next = sectors.pop() ?? firstMark) {
      const listing = await this.reader.view((next + 1) * this.sectorBytes, this.sectorBytes);
      for (let at = 0; at < this.sectorBytes; at += 4) sectors.push(listing.getUint32(at, true));
    }
    const extents = merged(sectors.slice(0, count), this.sectorBytes, this.sectorBytes);
    this.table = new Uint32Array((await this.readExtents(extents)).buffer);
  }

  private loadDirectory(bytes: Uint8Array): void {
    const directory = Buffer.from(bytes.buffer);
    if (directory.length < entryBytes) throw this.reader.damaged('it has no directory');
    const entryAt = (at: number): Entry => ({
      firstSector: directory.readUInt32LE(at + 116),
      size: directory.readUInt32LE(at + 120),
    });
    this.miniStream = merged(this.chain(this.table, entryAt(0).firstSector), this.sectorBytes, this.sectorBytes);
    const visited = new Set<number>();
    const pending = [{ index: directory.readUInt32LE(76), folder: '' }];
    for (const { index, folder } of pending) {
      if (index >= firstMark) continue;
      const at = index * entryBytes;
      if (at >= directory.length || visited.has(index) || folder.length > 1024)
        throw this.reader.damaged('its directory is broken');
      visited.add(index);
      const nameBytes = Math.min(64, directory.readUInt16LE(at + 64)) - 2;
      const name = folder + directory.toString('utf16le', at, at + Math.max(0, nameBytes)).toLowerCase();
      const [left, right, child] = [68, 72, 76].map((field) => directory.readUInt32LE(at + field));
      pending.push({ index: left, folder }, { index: right, folder });
      if (directory[at + 66] === storageType) pending.push({ index: child, folder: `${name}/` });
      if (directory[at + 66] === streamType) this.streams.set(name, entryAt(at));
    }
  }

  private chain(table: Uint32Array, first: number): number[] {
    const sectors: number[] = [];
    for (let sector = first; sector < firstMark; sector = table[sector]) {
      if (sector >= table.length || sectors.push(sector) > table.length)
        throw this.reader.damaged('a chain of its sectors is broken');
    }
    return sectors;
  }

  private locate({ firstSector, size }: Entry): Extents {
    if (size >= miniStreamCutoff)
      return merged(this.chain(this.table, firstSector), this.sectorBytes, this.sectorBytes);
    const inMiniStream = merged(this.chain(this.miniTable, firstSector), miniSectorBytes, 0);
    return inMiniStream.flatMap(({ position, length }) => this.slice(this.miniStream, position, length));
  }

  private slice(extents: Extents, start: number, length: number): Extents {
    const pieces: Extents = [];
    let passed = 0;
    for (const extent of extents) {
      const [from, to] = [Math.max(start, passed), Math.min(start + length, passed + extent.length)];
      if (to > from) pieces.push({ position: extent.position + from - passed, length: to - from });
      passed += extent.length;
    }
    if (passed < start + length) throw this.reader.damaged('a stream is shorter than it claims');
    return pieces;
  }

  private readChain(first: number): Promise<Uint8Array> {
    const sectors = this.chain(this.table, first);
    if (sectors.length * this.sectorBytes > limits.metadataBytes)
      throw this.reader.damaged('its directory is too large');
    return this.readExtents(merged(sectors, this.sectorBytes, this.sectorBytes));
  }

  private async readExtents(extents: Extents): Promise<Uint8Array> {
    for (const { position, length } of extents) this.reader.checkHolds(position, length);
    if (extents.length === 1) return readBytes(this.reader.file, extents[0].position, extents[0].length);
    const bytes = new Uint8Array(extents.reduce((sum, { length }) => sum + length, 0));
    let filled = 0;
    for (const { position, length } of extents) {
      bytes.set(await readBytes(this.reader.file, position, length), filled);
      filled += length;
    }
    return bytes;
  }
}

/** Sectors as extents, with neighbours joined. Sector 0 lies at `origin`. */
function merged(sectors: readonly number[], sectorBytes: number, origin: number): Extents {
  const extents: Extents = [];
  for (const sector of sectors) {
    const position = origin + sector * sectorBytes;
    const last = extents.at(-1);
    if (last && last.position + last.length === position) last.length += sectorBytes;
    else extents.push({ position, length: sectorBytes });
  }
  return extents;
}
