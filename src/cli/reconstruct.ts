import { type Command, InvalidArgumentError } from 'commander';
import type { Work } from '../compute/resources';
import { formatOf, volumeWriterFor } from '../formats/create-volume';
import { exists } from '../formats/io/file';
import { openScan } from '../formats/open-scan';
import type { FormatId } from '../model/export';
import type { Range } from '../model/range';
import type { Recipe } from '../model/recipe';
import type { Scan } from '../model/scan';
import { chooseAutomatically } from '../workbench/auto';
import { reconstructOnCluster } from '../workbench/cluster/cluster-reconstruction';
import { describeExport, lossesOf } from '../workbench/export/convert';
import { checkVolumeOutput, writeVolumeStaged } from '../workbench/export/volume-output';
import { confirmDone } from '../workbench/output/done';
import { planReconstruction, reconstruct } from '../workbench/reconstruct';
import { resumableOutput } from '../workbench/staged-output';
import { formatOption, wholeNumber } from './export';
import { addSetOption, type RecipeOptions, recipeFrom } from './recipe-options';
import { addSlurmOptions, clusterFrom, defaultTasks, type SlurmOptions } from './slurm-options';
import { addChooseOption, type SourceOptions, sourceFrom } from './source-options';
import { printWarnings, withProgress } from './terminal';
import { addWorkOptions, deviceOption, type WorkOptions, withWork } from './work-options';

interface Options extends RecipeOptions, SourceOptions, WorkOptions, SlurmOptions {
  readonly out: string;
  readonly format?: FormatId;
  readonly force?: boolean;
  readonly resume?: boolean;
  readonly auto?: boolean;
  readonly slices?: Range;
}

const examples = `
Examples:
  tomodesk reconstruct walnut.xtekct --out walnut.zarr
  tomodesk reconstruct tooth.h5 --set centre=295.75 --set filter=hann --slices 0:1 --out slice.npy

"tomodesk methods" lists every setting.`;

export function define(program: Command): void {
  const command = program
    .command('reconstruct')
    .description('reconstruct a scan into a volume')
    .argument('<scan>', 'the folder, or any one file, of an export')
    .requiredOption('--out <path>', 'the result; its ending picks the format')
    .addOption(formatOption())
    .option('--force', 'replace the result if it exists')
    .option('--resume', 'go on with a run that was cut off; a .zarr keeps its finished slabs')
    .option('--method <id>', 'the method (default: the first that fits the scan)')
    .option('--auto', 'choose the centre, the roll and the corrections from the data, except those that you set')
    .option('--recipe <file>', 'take the settings from a recipe');
  addSetOption(command).option('--slices <first:end>', 'only these slices, from 0 and without the end', parseSlices);
  addChooseOption(command);
  addWorkOptions(command).addOption(deviceOption());
  addSlurmOptions(command, 'run the slabs as a Slurm job array, and wait')
    .option(
      '--tasks <count>',
      `with --slurm: the most tasks to cut it into (default: ${defaultTasks})`,
      wholeNumber(1, 1000),
    )
    .addHelpText('after', examples)
    .action(run);
}

function parseSlices(text: string): Range {
  const match = /^(\d*):(\d*)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write it as FIRST:END, such as 100:200.');
  return { first: Number(match[1]), end: match[2] === '' ? Number.POSITIVE_INFINITY : Number(match[2]) };
}

async function withAuto(scan: Scan, given: Recipe, work: Work): Promise<Recipe> {
  const { recipe, choices } = await chooseAutomatically(scan, given, work, Object.keys(given.settings));
  for (const { setting, value, reason } of choices)
    console.error(`auto: ${setting}=${JSON.stringify(value)}. ${reason}`);
  return recipe;
}

async function run(location: string, options: Options): Promise<void> {
  const format = formatOf(options.out, options.format);
  const rules = { replace: options.force ?? false, resume: options.resume, inputs: [location], format };
  const create = volumeWriterFor(options.out, format);
  const cluster = clusterFrom(options);
  const isDone = options.resume && !options.force && (await exists(options.out));
  if (!isDone) await checkVolumeOutput(options.out, rules);
  const offerResume = async (error: unknown) => {
    if (await resumableOutput(options.out))
      console.error('The finished slabs are kept. Add --resume to go on from them.');
    throw error;
  };
  await withWork(options, async (work) => {
    const scan = await openScan(sourceFrom(location, options));
    const given = await recipeFrom(options);
    const plan = await planReconstruction(scan, options.auto ? await withAuto(scan, given, work) : given, work);
    if (isDone) return console.log(await confirmDone(options.out, plan));
    printWarnings(plan.warnings);
    for (const [key, value] of Object.entries(plan.found)) console.error(`found: ${key}=${JSON.stringify(value)}`);
    const onResume =
      format === 'zarr' ? (slices: number) => console.error(`Going on from slice ${slices}.`) : undefined;
    const writeTo = (path: string, onProgress: Work['onProgress']) => {
      const [target, followed] = [
        { path, slices: options.slices },
        { ...work, onProgress },
      ];
      if (cluster) return reconstructOnCluster(plan, { ...target, format }, cluster, followed);
      return reconstruct(plan, { ...target, create, onResume }, followed);
    };
    const header = await writeVolumeStaged(options.out, rules, (staged) =>
      withProgress('Reconstructing', (onProgress) => writeTo(staged, onProgress)),
    ).catch(offerResume);
    printWarnings(header.provenance.warnings.slice(plan.warnings.length));
    printWarnings(lossesOf(header, format));
    console.log(`${options.out}: ${describeExport({ header })}`);
  });
}
