import { type Command, InvalidArgumentError } from 'commander';
import { boxBetween, endOf } from '../analysis/blocks';
import { defaultMinimumVoxels, type Question } from '../analysis/measurement';
import { perAxis } from '../analysis/vectors';
import { InputError } from '../model/errors';
import { sizeOf, type Triple } from '../model/grid';
import { suggest } from '../model/settings';
import type { Box, Volume, VolumeHeader } from '../model/volume';
import { boxWithin } from '../workbench/inspection/measure';

/** FIRST and END along each axis. Either may be left out. */
type Ranges = readonly (readonly (number | undefined)[])[];

export interface QuestionOptions {
  readonly box?: Ranges;
  readonly background?: Ranges;
  readonly points?: readonly Triple[];
  readonly width?: number;
  readonly slice?: number;
  readonly around?: Triple;
  readonly threshold?: number;
  readonly minVoxels?: number;
  readonly wholeVoxels?: boolean;
  readonly channel?: string;
  readonly frame?: number;
}

const optionsOf = {
  statistics: ['box'],
  contrast: ['box', 'background'],
  mtf: ['box', 'slice'],
  fsc: ['around'],
  porosity: ['box', 'threshold', 'minVoxels', 'wholeVoxels'],
  distance: ['points'],
  angle: ['points'],
  profile: ['points', 'width'],
} satisfies Record<string, (keyof QuestionOptions)[]>;

export type Subject = keyof typeof optionsOf;
export const subjects = Object.keys(optionsOf) as Subject[];

export function addQuestionOptions(command: Command): Command {
  const addPoint = (text: string, earlier: Triple[] = []) => [...earlier, parsePoint(text)];
  return command
    .option('--box <ranges>', 'only these voxels, as X0:X1,Y0:Y1,Z0:Z1 without the ends', parseRanges)
    .option('--background <ranges>', 'contrast: the box of the background, on the same slices', parseRanges)
    .option('--points <x,y,z...>', 'distance, profile: two points; angle: three', addPoint)
    .option('--width <voxels>', 'profile: how many parallel lines are averaged (default: 1)', wholeFrom(1, 1000))
    .option('--slice <z>', 'mtf: the slice to measure around (default: the middle one)', wholeFrom(0))
    .option('--around <x,y,z>', 'fsc: the voxel to measure around (default: the middle one)', parsePoint)
    .option('--threshold <value>', 'porosity: pores lie below it (default: halfway from air to material)', parseValue)
    .option('--min-voxels <count>', `porosity: the smallest pore (default: ${defaultMinimumVoxels})`, wholeFrom(1))
    .option('--whole-voxels', 'porosity: count voxels, without the part-filled ones at a pore’s rim')
    .option('--channel <name>', 'a channel, by its name or its number from 0 (default: the first)')
    .option('--frame <index>', 'a frame, from 0 (default: the first)', wholeFrom(0));
}

function parseValue(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number.');
}

function wholeFrom(least: number, most = 2 ** 31) {
  return (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least}${most < 2 ** 31 ? ` to ${most}` : ''}.`);
  };
}

function parsePoint(text: string): Triple {
  const parts = text.split(',');
  if (parts.length > 3) throw new InvalidArgumentError('Give a point as X,Y,Z.');
  return perAxis((axis) => parseValue(parts[axis] ?? '0'));
}

function parseRanges(text: string): Ranges {
  if (!/^\d*:\d*(,\d*:\d*){0,2}$/.test(text)) throw new InvalidArgumentError('Give a box as 10:50,20:60,0:8.');
  return text.split(',').map((range) => range.split(':').map((limit) => (limit === '' ? undefined : Number(limit))));
}

export function questionOf(subject: Subject, options: QuestionOptions, volume: Volume): Question {
  const own: readonly string[] = optionsOf[subject];
  const stray = Object.values(optionsOf)
    .flat()
    .find((name) => options[name] !== undefined && !own.includes(name));
  if (stray)
    throw new InputError(`--${stray.replace('Voxels', '-voxels')} does not apply to ${subject}. Leave it out.`);

  const boxOf = (ranges: Ranges = []) => {
    const start = perAxis((axis) => ranges[axis]?.[0] ?? 0);
    const end = perAxis((axis) => ranges[axis]?.[1] ?? sizeOf(volume.header.grid)[axis]);
    return boxWithin(volume, boxBetween(start, end));
  };
  const { points = [], width = 1, slice, around, threshold, minVoxels, wholeVoxels } = options;
  const box = boxOf(options.box);
  if (subject === 'statistics') return { kind: subject, box };
  if (subject === 'mtf') return { kind: subject, box, slice };
  if (subject === 'fsc') return { kind: subject, around };
  if (subject === 'porosity') return { kind: subject, box, threshold, minimumVoxels: minVoxels, wholeVoxels };
  if (subject === 'contrast') {
    if (!options.box || !options.background) throw new InputError('contrast needs --box and --background.');
    return contrastOf(box, boxOf(options.background));
  }
  const needed = subject === 'angle' ? 3 : 2;
  if (points.length !== needed) throw new InputError(`${subject} needs ${needed} points, as --points X,Y,Z X,Y,Z.`);
  return { kind: subject, points: [...points], axes: sliceAxes, width };
}

const sliceAxes: readonly [Triple, Triple] = [
  [1, 0, 0],
  [0, 1, 0],
];

function contrastOf(feature: Box, background: Box): Question {
  if (feature.size[2] !== background.size[2]) throw new InputError('Give --box and --background equally many slices.');
  const cornersOf = (box: Box) =>
    [box.start, endOf(box)].map(([x, y]): Triple => [x - 0.5, y - 0.5, box.start[2] + (box.size[2] - 1) / 2]);
  const points = [feature, background].flatMap(cornersOf);
  return { kind: 'contrast', points, axes: sliceAxes, shape: 'rectangle', depth: feature.size[2] };
}

export function layerOf({ channels = [], frames = 1 }: VolumeHeader, { channel = '0', frame = 0 }: QuestionOptions) {
  const count = Math.max(1, channels.length);
  const index = channels.includes(channel) ? channels.indexOf(channel) : Number(channel);
  if (!Number.isInteger(index) || index < 0 || index >= count) {
    throw new InputError(`The volume has no channel ${channel}. ${suggest(channel, channels)}`);
  }
  if (frame >= frames) throw new InputError(`The volume has no frame ${frame}. Its last is ${frames - 1}.`);
  return frame * count + index;
}
