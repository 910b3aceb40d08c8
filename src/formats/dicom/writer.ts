import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { advance } from '../../analysis/vectors';
import { sizeOf } from '../../model/grid';
import { version } from '../../model/version';
import type { VolumeHeader, VolumeWriter } from '../../model/volume';
import { bytesOf, readBytes } from '../io/file';
import { type Coding, codingOver, floats, Tally } from '../volumes/coding';
import { encodeNote } from '../volumes/note';
import { placementOf } from '../volumes/placement';
import { type StartVolume, startFlatFile, startSliceFiles } from '../volumes/writing';
import { explicitSyntax, longKinds, preambleBytes, tags } from './elements';

const ctImageStorage = '1.2.840.10008.5.1.4.1.1.2';
/** UIDs under 2.25 are UUIDs, and need no registration (PS3.5, B.2). */
const implementationUid = '2.25.203418770254961638502719483356120947731';
const newUid = () => `2.25.${BigInt(`0x${randomUUID().replaceAll('-', '')}`)}`;

type Element = readonly [tag: number, kind: string, value: string | Uint8Array];

/** A series of CT images with 16 bits. Without a range, the values wait in a file until theirs is known. */
export const startDicomSeries: StartVolume = async (folder, header, coding, { signal }) => {
  if (coding.type === 'uint16') return startImages(folder, header, coding);
  const waiting = `${folder}.floats`;
  const spool = await startFlatFile(waiting, new Uint8Array(0), floats);
  const tally = new Tally();
  return {
    write(slab) {
      tally.add(slab.values);
      return spool.write(slab);
    },
    async finish() {
      const images = await startImages(folder, header, codingOver(tally.exactRange, 'uint16'));
      const [columns, rows, depth] = sizeOf(header.grid);
      const sliceBytes = columns * rows * Float32Array.BYTES_PER_ELEMENT;
      for (let slice = 0; slice < depth; slice++) {
        signal.throwIfAborted();
        const { buffer } = await readBytes(waiting, slice * sliceBytes, sliceBytes);
        await images.write({ firstSlice: slice, values: new Float32Array(buffer) });
      }
      await rm(waiting);
    },
  };
};

function startImages(folder: string, header: VolumeHeader, coding: Coding): Promise<VolumeWriter> {
  const shared = [...identityElements(path.basename(folder)), ...imageElements(header, coding)];
  const { origin, spacing, directions } = placementOf(header);
  const [columns, rows] = sizeOf(header.grid);
  const headOf = (slice: number) => {
    const instance = newUid();
    const meta = encodeElements([
      [0x0002_0001, 'OB', Uint8Array.of(0, 1)],
      [0x0002_0002, 'UI', ctImageStorage],
      [0x0002_0003, 'UI', instance],
      [tags.transferSyntax, 'UI', explicitSyntax],
      [0x0002_0012, 'UI', implementationUid],
      [0x0002_0013, 'SH', 'TOMODESK'],
    ]);
    return Buffer.concat([
      Buffer.alloc(preambleBytes),
      Buffer.from('DICM'),
      encodeElements([[0x0002_0000, 'UL', bytesOf(Uint32Array.of(meta.length))]]),
      meta,
      encodeElements([
        ...shared,
        [0x0008_0018, 'UI', instance],
        [0x0020_0013, 'IS', String(slice + 1)],
        [tags.position, 'DS', decimals(...advance(origin, directions[2], slice * spacing[2]))],
      ]),
      encodeElementStart(tags.pixelData, 'OW', 2 * columns * rows),
    ]);
  };
  return startSliceFiles(folder, header, coding, { ending: '.dcm', headOf });
}

/** The patient, study, series and equipment. The export's name stands for the patient; what is not known is empty. */
function identityElements(name: string): Element[] {
  const label = name.replace(/[^\w .-]/g, '_').slice(0, 64);
  const now = new Date().toISOString().replace(/[-:]/g, '');
  return [
    [0x0008_0008, 'CS', 'DERIVED\\SECONDARY\\AXIAL'],
    [0x0008_0016, 'UI', ctImageStorage],
    [0x0008_0020, 'DA', now.slice(0, 8)],
    [0x0008_0030, 'TM', now.slice(9, 15)],
    [0x0008_0050, 'SH', ''], // accession number
    [tags.modality, 'CS', 'CT'],
    [0x0008_0070, 'LO', 'Tomodesk'],
    [0x0008_0090, 'PN', ''], // referring physician
    [0x0008_0201, 'SH', '+0000'], // time zone
    [0x0008_103e, 'LO', label], // series description
    [0x0010_0010, 'PN', `${label.slice(0, 63)}^`],
    [0x0010_0020, 'LO', label],
    [0x0010_0030, 'DA', ''], // birth date
    [0x0010_0040, 'CS', ''], // sex
    [0x0018_0060, 'DS', ''], // kVp
    [0x0018_1020, 'LO', version],
    [0x0018_5100, 'CS', ''], // patient position
    [0x0020_000d, 'UI', newUid()], // study
    [tags.series, 'UI', newUid()],
    [0x0020_0010, 'SH', '1'], // study id
    [0x0020_0011, 'IS', '1'], // series number
    [0x0020_0012, 'IS', '1'], // acquisition number
    [0x0020_0052, 'UI', newUid()], // frame of reference
    [0x0020_0060, 'CS', ''], // laterality
    [0x0020_1040, 'LO', ''], // position reference
  ];
}

function imageElements(header: VolumeHeader, coding: Coding): Element[] {
  const { spacing, directions } = placementOf(header);
  const [columns, rows] = sizeOf(header.grid);
  const short = (tag: number, value: number): Element => [tag, 'US', bytesOf(Uint16Array.of(value))];
  return [
    [tags.sliceThickness, 'DS', decimals(spacing[2])],
    [tags.orientation, 'DS', decimals(...directions[0], ...directions[1])],
    [tags.comments, 'LT', `tomodesk=${encodeNote(header, coding)}`],
    short(tags.samplesPerPixel, 1),
    [0x0028_0004, 'CS', 'MONOCHROME2'],
    short(tags.rows, rows),
    short(tags.columns, columns),
    [tags.pixelSpacing, 'DS', decimals(spacing[1], spacing[0])],
    short(tags.bitsAllocated, 16),
    short(tags.bitsStored, 16),
    short(0x0028_0102, 15), // high bit
    short(tags.isSigned, 0),
    [tags.intercept, 'DS', decimals(coding.intercept)],
    [tags.slope, 'DS', decimals(coding.slope)],
    [tags.rescaleType, 'LO', header.valueUnit === 'HU' ? 'HU' : 'US'],
  ];
}

/** A decimal string may have 16 characters. */
function decimals(...values: number[]): string {
  const fitted = (value: number) =>
    [12, 10, 8, 6].map((digits) => String(Number(value.toPrecision(digits)))).find((text) => text.length <= 16);
  return values.map(fitted).join('\\');
}

function encodeElements(elements: readonly Element[]): Buffer {
  const inOrder = [...elements].sort(([a], [b]) => a - b);
  return Buffer.concat(
    inOrder.flatMap(([tag, kind, value]) => {
      const padding = value.length % 2 === 0 ? '' : kind === 'UI' ? '\0' : ' ';
      const bytes = typeof value === 'string' ? Buffer.from(value + padding, 'latin1') : value;
      return [encodeElementStart(tag, kind, bytes.length), bytes];
    }),
  );
}

function encodeElementStart(tag: number, kind: string, length: number): Buffer {
  const bytes = Buffer.alloc(longKinds.test(kind) ? 12 : 8);
  bytes.writeUInt16LE(tag >>> 16, 0);
  bytes.writeUInt16LE(tag & 0xffff, 2);
  bytes.write(kind, 4);
  if (bytes.length === 12) bytes.writeUInt32LE(length, 8);
  else bytes.writeUInt16LE(length, 6);
  return bytes;
}
