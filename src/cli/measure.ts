import path from 'node:path';
import { Argument, type Command, Option } from 'commander';
import { detailCsv, figuresCsv, positionOf } from '../analysis/csv';
import type { Answer } from '../analysis/measurement';
import { openVolume } from '../formats/open-volume';
import { InputError } from '../model/errors';
import type { Volume, VolumeHeader } from '../model/volume';
import { readInspection } from '../workbench/inspection/inspection-file';
import { measure } from '../workbench/inspection/measure';
import {
  addQuestionOptions,
  layerOf,
  type QuestionOptions,
  questionOf,
  type Subject,
  subjects,
} from './measure-options';
import { printJson, printTable, printWarnings, withProgress } from './terminal';
import { addWorkOptions, type WorkOptions, withWork } from './work-options';

interface Options extends QuestionOptions, WorkOptions {
  readonly json?: boolean;
  readonly csv?: boolean;
}

const examples = `
Positions are voxel indices from 0, in x, y, z order. "saved" prints what was measured in the app.

Examples:
  tomodesk measure mtf cylinder.zarr --json
  tomodesk measure porosity casting.zarr --min-voxels 27 --csv > pores.csv
  tomodesk measure profile wire.zarr --points 10,64,32 118,64,32 --width 5
  tomodesk measure contrast part.zarr --box 40:60,40:60,30:34 --background 80:100,40:60,30:34`;

export function define(program: Command): void {
  const command = program
    .command('measure')
    .description('measure a volume: statistics, sharpness, resolution, pores, lengths')
    .addArgument(new Argument('<what>').choices([...subjects, 'saved']))
    .argument('<volume>', 'a result, or a volume in any format that Tomodesk reads')
    .option('--json', 'print JSON, with any curve and pores')
    .addOption(new Option('--csv', 'print the pores, or else the curve, or else the figures, as CSV').conflicts('json'))
    .addHelpText('after', examples);
  addWorkOptions(addQuestionOptions(command)).action(run);
}

async function run(subject: Subject | 'saved', location: string, options: Options): Promise<void> {
  const volume = await openVolume(path.resolve(location));
  if (subject === 'saved') return printSaved(volume, options);
  const [question, layer] = [questionOf(subject, options, volume), layerOf(volume.header, options)];
  const measured = await withWork(options, (work) =>
    withProgress('Measuring', (onProgress) => measure(volume, question, layer, { ...work, onProgress })),
  );
  const answer = { ...measured, warnings: [...volume.warnings, ...measured.warnings] };
  printWarnings(answer.warnings);
  if (options.json) printJson(toJson(volume.header, answer));
  else if (options.csv) process.stdout.write(detailCsv(volume.header, answer));
  else printAnswer(answer);
}

async function printSaved({ path: folder, header }: Volume, options: Options): Promise<void> {
  const { measurements } = await readInspection(folder);
  if (options.csv) return void process.stdout.write(figuresCsv(path.basename(folder), header, measurements));
  if (options.json) {
    return printJson(
      measurements.map(({ name, question, answer }) => ({
        name,
        kind: question.kind,
        ...(answer && toJson(header, answer)),
      })),
    );
  }
  if (measurements.length === 0) throw new InputError(`${folder} has no saved measurements. Make some in the app.`);
  for (const { name, answer } of measurements) {
    console.log(name);
    if (answer) printAnswer(answer, '  ');
  }
}

function printAnswer({ figures, method }: Answer, indent = ''): void {
  const shown = (value: number) => (Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  const rows = figures.map(({ label, value, unit }) => [label, value === null ? 'none' : `${shown(value)} ${unit}`]);
  printTable([...rows, ['Method', method]], indent);
}

function toJson({ grid }: VolumeHeader, { figures, curve, pores, method, warnings }: Answer): object {
  return {
    ...Object.fromEntries(figures.map(({ key, value }) => [key, value])),
    units: Object.fromEntries(figures.map(({ key, unit }) => [key, unit])),
    method,
    warnings,
    curve: curve?.columns,
    pores: pores?.map((pore) => ({ ...pore, position: positionOf(grid, pore.centre) })),
  };
}
