import path from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { perAxis } from '../analysis/vectors';
import { openVolume } from '../formats/open-volume';
import { type Bits, type Conversion, type FormatId, formatIds, mostBinning } from '../model/export';
import { sizeOf, type Triple } from '../model/grid';
import type { Range } from '../model/range';
import type { Box } from '../model/volume';
import { describeExport, exportVolume } from '../workbench/export/convert';
import { printWarnings, withProgress } from './terminal';
import { addWorkOptions, type WorkOptions, withWork } from './work-options';

interface Options extends WorkOptions, Omit<Conversion, 'crop'> {
  readonly out: string;
  readonly format?: FormatId;
  readonly force?: boolean;
  readonly crop?: readonly Partial<Range>[];
}

const examples = `
Examples:
  tomodesk export walnut.zarr --out walnut.nii.gz --bin 2
  tomodesk export walnut.zarr --out slices --format tiff-stack --bits 16 --range 0:0.08
  tomodesk export dicom-folder --out part.nrrd --crop 100:400,:,20:`;

export const formatOption = (
  help = 'the format, where the ending does not name it: tiff-stack and dicom write a folder',
): Option => new Option('--format <id>', help).choices(formatIds);

export function define(program: Command): void {
  const command = program
    .command('export')
    .description('convert, crop, bin or rescale a volume')
    .argument('<volume>', 'the folder, or any one file, of a volume')
    .requiredOption('--out <path>', 'the export; its ending picks the format')
    .addOption(formatOption())
    .option('--force', 'replace an earlier export')
    .option('--crop <x,y,z>', 'only these voxels: FIRST:END for each axis, from 0 and without the end', parseCrop)
    .option('--bin <factor>', 'take the mean of so many voxels along each axis', wholeNumber(1, mostBinning))
    .option('--bits <count>', '8 or 16 for integers, 32 for floats (default: 32; DICOM has 16)', parseBits)
    .option('--range <low:high>', 'the values that the integers span (default: the least and the greatest)', parseRange)
    .option('--layer <index>', 'only this channel or frame, from 0', wholeNumber(0, Number.MAX_SAFE_INTEGER));
  addWorkOptions(command).addHelpText('after', examples).action(run);
}

export const wholeNumber = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(
    `Give a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ''}.`,
  );
};

function parseBits(text: string): Bits {
  const bits = ([8, 16, 32] as const).find((count) => String(count) === text);
  if (bits) return bits;
  throw new InvalidArgumentError('Give 8, 16 or 32.');
}

function parseRange(text: string): readonly [number, number] {
  const [low, high, ...rest] = text.split(':').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  if (rest.length === 0 && Number.isFinite(low) && Number.isFinite(high)) return [low, high];
  throw new InvalidArgumentError('Write it as LOW:HIGH, such as -0.01:0.08.');
}

function parseCrop(text: string): Partial<Range>[] {
  if (!/^\d*:\d*(,\d*:\d*){0,2}$/.test(text))
    throw new InvalidArgumentError('Write it as X0:X1,Y0:Y1,Z0:Z1, such as 100:400,:,20:80.');
  return text.split(',').map((part) => {
    const [first, end] = part.split(':').map((bound) => (bound === '' ? undefined : Number(bound)));
    return { first, end };
  });
}

function boxOf(ranges: readonly Partial<Range>[], whole: Triple): Box {
  const start = perAxis((axis) => ranges[axis]?.first ?? 0);
  return { start, size: perAxis((axis) => (ranges[axis]?.end ?? whole[axis]) - start[axis]) };
}

async function run(location: string, options: Options): Promise<void> {
  const { out, format, force = false, crop = [], bin, bits, range, layer } = options;
  const volume = await openVolume(path.resolve(location));
  printWarnings(volume.warnings);
  const conversion = { crop: boxOf(crop, sizeOf(volume.header.grid)), bin, bits, range, layer };
  const exported = await withWork(options, (work) =>
    withProgress('Exporting', (onProgress) =>
      exportVolume(volume, { path: out, format, replace: force }, conversion, { ...work, onProgress }),
    ),
  );
  printWarnings(exported.warnings);
  console.log(`${out}: ${describeExport(exported)}`);
}
