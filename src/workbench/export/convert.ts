import { multiply, perAxis, product } from '../../analysis/vectors';
import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { checkLayers, formatOf, volumeWriterFor } from '../../formats/create-volume';
import { type Coding, codingOver, floats, rangeOf, Tally, type ValueRange } from '../../formats/volumes/coding';
import { placementUnit, positionOf } from '../../formats/volumes/placement';
import { InputError } from '../../model/errors';
import { binnedLength, type Conversion, exportFormat, type FormatId } from '../../model/export';
import { sizeOf, type Triple } from '../../model/grid';
import { indicesOf, lengthOf, splitRange, wholeRange } from '../../model/range';
import { type Box, layerCount, type Slab, type Volume, type VolumeHeader, wholeBox } from '../../model/volume';
import { readBinned } from './binning';
import { checkVolumeOutput, type VolumeRules, writeVolumeStaged } from './volume-output';

/** Two slabs are in hand at once, each with its copies for reading, binning and coding. */
const slabsInBudget = 8;
const largestSlabBytes = 2 ** 27;

export interface ExportTarget {
  readonly path: string;
  readonly format?: FormatId;
  readonly replace: boolean;
}

export interface Exported {
  readonly header: VolumeHeader;
  /** The values that the lowest and the highest integer stand for. */
  readonly range?: ValueRange;
  readonly warnings: readonly string[];
}

/** The voxels that an export takes from a volume, and the header that they get. */
interface Selection {
  readonly volume: Volume;
  readonly header: VolumeHeader;
  readonly start: Triple;
  readonly factors: Triple;
  readonly layers: readonly number[];
}

function select(volume: Volume, { layer, crop = wholeBox(volume.header.grid), bin = 1 }: Conversion): Selection {
  const { provenance, frames, channels, ...source } = volume.header;
  const { grid } = source;
  const whole = sizeOf(grid);
  const isOutside = (axis: number) => crop.size[axis] < 1 || crop.start[axis] + crop.size[axis] > whole[axis];
  if ([0, 1, 2].some(isOutside)) {
    throw new InputError(
      `The crop is empty, or reaches outside ${volume.path}. Keep it within ${whole.map((length) => `0:${length}`)}.`,
    );
  }
  const layers = indicesOf(wholeRange(layerCount(volume.header)));
  if (layer !== undefined && !layers.includes(layer)) {
    throw new InputError(`${volume.path} has no layer ${layer}. Its layers are 0 to ${layers.length - 1}.`);
  }
  const factors = perAxis((axis) => Math.min(bin, crop.size[axis]));
  const size = perAxis((axis) => binnedLength(crop.size[axis], bin));
  const middle = perAxis((axis) => crop.start[axis] + (size[axis] * factors[axis] - 1) / 2);
  const axisCount = grid.size.length;
  const header: VolumeHeader = {
    ...source,
    grid: {
      ...grid,
      size: size.slice(0, axisCount),
      spacing: grid.spacing.map((step, axis) => step * factors[axis]),
      centre: positionOf(volume.header, middle).slice(0, axisCount),
    },
    ...(layer === undefined
      ? { frames, channels }
      : { quantity: channels?.[layer % channels.length] ?? source.quantity }),
    // The recipe would not make a part or a binned copy again.
    ...(layer === undefined && product(size) === product(whole) && { provenance }),
  };
  return { volume, header, start: crop.start, factors, layers: layer === undefined ? layers : [layer] };
}

/** Hands over the slabs in order, while a worker reads the next. */
async function streamSlabs(selection: Selection, work: Work, take: (slab: Slab) => unknown): Promise<void> {
  const { volume, header, start, factors, layers } = selection;
  const size = sizeOf(header.grid);
  const [columns, rows] = multiply(size, factors);
  const slabBytes = Math.min(largestSlabBytes, work.memoryBytes / slabsInBudget);
  const depth = Math.max(1, Math.floor(slabBytes / (columns * rows * Float32Array.BYTES_PER_ELEMENT)));
  const runs = splitRange(wholeRange(size[2]), Math.ceil(depth / factors[2]));
  const parts = layers.flatMap((source, layer) => runs.map((slices) => ({ source, layer, slices })));
  const area = size[0] * size[1];
  // Shared memory is freed only when every thread has collected it, so two arrays take turns.
  const buffers = parts.slice(0, 2).map(() => sharedFloats(area * lengthOf(runs[0])));
  const read = (index: number) => {
    const { source, slices } = parts[index];
    const into = buffers[index % 2].subarray(0, area * lengthOf(slices));
    const box: Box = {
      start: [start[0], start[1], start[2] + slices.first * factors[2]],
      size: [size[0], size[1], lengthOf(slices)],
    };
    const part = { ...box, path: volume.path, layer: source, factors, depth, into };
    const reading = work.pool.run(readBinned, part, { signal: work.signal }).then(() => into);
    // A failure is met when its turn comes.
    reading.catch(() => {});
    return reading;
  };
  let next = read(0);
  for (const [index, { layer, slices }] of parts.entries()) {
    const values = await next;
    if (index + 1 < parts.length) next = read(index + 1);
    await take({ firstSlice: slices.first, layer, values });
    work.onProgress?.((index + 1) / parts.length);
  }
}

/** Refuses an export that cannot be made, before any long work. */
export async function planExport(volume: Volume, target: ExportTarget, conversion: Conversion) {
  const format = formatOf(target.path, target.format);
  const { name, bits: possible } = exportFormat(format);
  const { bits = possible[0], range } = conversion;
  if (!possible.includes(bits))
    throw new InputError(`${name} is written with ${possible[0]} bits. Choose another format for ${bits}.`);
  if (range && bits === 32)
    throw new InputError('A range applies only to 8 or 16 bits. Add --bits 16, or leave it out.');
  if (range && !(range[1] > range[0])) throw new InputError('The range must run from a lower value to a higher one.');
  const selection = select(volume, conversion);
  checkLayers(format, selection.header);
  const rules: VolumeRules = { replace: target.replace, inputs: [volume.path], format, isQuantised: bits < 32 };
  await checkVolumeOutput(target.path, rules);
  return { format, bits, selection, rules };
}

/** Writes a volume in any format, slab by slab. Integers without a given range cost one more pass, to find it. */
export async function exportVolume(
  volume: Volume,
  target: ExportTarget,
  conversion: Conversion,
  work: Work,
): Promise<Exported> {
  const { format, bits, selection, rules } = await planExport(volume, target, conversion);
  const { header } = selection;
  const needsRange = bits < 32 && !conversion.range;
  const passes = needsRange ? 2 : 1;
  const pass = (index: number): Work => ({
    ...work,
    onProgress: (share) => work.onProgress?.((index + share) / passes),
  });
  const tally = new Tally();
  if (needsRange) await streamSlabs(selection, pass(0), ({ values }) => tally.add(values));
  const range = conversion.range ?? (format === 'dicom' ? tally.exactRange : tally.range);
  const coding: Coding = bits === 32 ? floats : codingOver(range, bits === 8 ? 'uint8' : 'uint16');
  await writeVolumeStaged(target.path, rules, async (staged) => {
    const writer = await volumeWriterFor(target.path, format, coding)(staged, header, work);
    await streamSlabs(selection, pass(passes - 1), (slab) => writer.write(slab));
    await writer.finish();
  });
  return { header, range: rangeOf(coding), warnings: lossesOf(header, format) };
}

/** What other programs will not find in an export. */
export function lossesOf(header: VolumeHeader, format: FormatId): string[] {
  const isTurned = header.directions !== undefined || Boolean(header.grid.rotation);
  const statesMm = ['dicom', 'nifti', 'metaimage', 'nrrd'].includes(format);
  return [
    ...(isTurned && !statesMm && !['hdf5', 'npy'].includes(format)
      ? ['This format has no field for turned axes. Tomodesk records them; other programs show the voxels as stored.']
      : []),
    ...(statesMm && placementUnit(header) !== 'mm'
      ? [`Lengths are in the unit "${header.lengthUnit}", which other programs will take for mm.`]
      : []),
  ];
}

/** A line for the operator, such as `512 × 512 × 64 samples of 0.1 mm, in 1/mm`. */
export function describeExport({ header: { grid, lengthUnit, valueUnit }, range }: Omit<Exported, 'warnings'>): string {
  const spacing = [...new Set(grid.spacing.map((step) => Number(step.toPrecision(4))))];
  const steps = spacing.length === 1 ? spacing : grid.spacing.map((step) => Number(step.toPrecision(4)));
  const span = range
    ? `, as integers that span ${range.map((value) => Number(value.toPrecision(6))).join(' to ')}`
    : '';
  return `${grid.size.join(' × ')} samples of ${steps.join(' × ')} ${lengthUnit}${valueUnit && `, in ${valueUnit}`}${span}`;
}
