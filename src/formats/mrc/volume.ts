import { writeFile } from 'node:fs/promises';
import { sizeOf } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { readBytes } from '../io/file';
import { type Coding, codingOver, quantise, rangeOf, Tally } from '../volumes/coding';
import { encodeNote, splitNote } from '../volumes/note';
import { placementOf, placementUnit, upright } from '../volumes/placement';
import type { StoredVolume } from '../volumes/stored-volume';
import { type StartVolume, startFlatFile } from '../volumes/writing';
import { openMrc } from './mrc-file';

const angstromsPerMm = 1e7;
const modes = { uint8: 0, int8: 0, uint16: 6, float32: 2 };
const labels = { offset: 224, length: 80, count: 10 };

export async function readMrcVolume(file: string): Promise<StoredVolume> {
  const slices = await openMrc(file);
  const axes = [...slices.axes].sort().join() === '1,2,3' ? slices.axes.map((axis) => axis - 1) : [0, 1, 2];
  const text = Buffer.from(await readBytes(file, labels.offset, labels.length * labels.count)).toString('latin1');
  const hasSpacing = slices.spacing.every((step) => step > 0);
  return {
    format: 'mrc',
    slices,
    spacing: hasSpacing ? axes.map((axis) => slices.spacing[axis] / angstromsPerMm) : undefined,
    origin: hasSpacing ? slices.origin.map((position) => position / angstromsPerMm) : undefined,
    directions: axes.join() === '0,1,2' ? undefined : axes.map((axis) => upright[axis]),
    note: /^Tomodesk=([!-~]+)/.exec(text)?.[1],
  };
}

/** The header is written again at the end, with the statistics that viewers take their window from. */
export const startMrcVolume: StartVolume = async (file, header, asked) => {
  const range = rangeOf(asked);
  // MRC2014 has only signed bytes.
  const coding = range && asked.type === 'uint8' ? codingOver(range, 'int8') : asked;
  const tally = new Tally();
  const writer = await startFlatFile(file, encodeHeader(header, coding, tally), coding);
  return {
    write(slab) {
      tally.add(quantise(slab.values, coding));
      return writer.write(slab);
    },
    finish: () => writeFile(file, encodeHeader(header, coding, tally), { flag: 'r+' }),
  };
};

/** MRC2014 (Cheng et al. 2015, J. Struct. Biol. 192, 146). A cell of 0 says that the voxel size is not known. */
function encodeHeader(header: VolumeHeader, coding: Coding, tally: Tally): Buffer {
  const bytes = Buffer.alloc(1024);
  const integers = (at: number, values: readonly number[]) =>
    bytes.set(Buffer.from(Int32Array.from(values).buffer), at);
  const reals = (at: number, values: readonly number[]) => bytes.set(Buffer.from(Float32Array.from(values).buffer), at);
  const size = sizeOf(header.grid);
  const { origin, spacing } = placementOf(header);
  const unit = placementUnit(header) === 'mm' ? angstromsPerMm : 0;
  const [volumeSpaceGroup, version] = [1, 20_140];
  integers(0, [...size, modes[coding.type], 0, 0, 0, ...size]);
  reals(40, [...size.map((length, axis) => length * spacing[axis] * unit), 90, 90, 90]);
  integers(64, [1, 2, 3]);
  reals(76, [...tally.range, tally.mean]);
  integers(88, [volumeSpaceGroup]);
  integers(108, [version]);
  reals(
    196,
    origin.map((position) => position * unit),
  );
  bytes.write('MAP DD', 208, 'latin1');
  reals(216, [tally.deviation]);
  const lines = splitNote(`Tomodesk=${encodeNote(header, coding)}`, labels.length).slice(0, labels.count);
  integers(220, [lines.length]);
  bytes.write(lines.join('').padEnd(labels.length * labels.count), labels.offset, 'latin1');
  return bytes;
}
