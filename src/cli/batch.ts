import type { Command } from 'commander';
import type { Work } from '../compute/resources';
import { hasFixedCentre, sharedRecipe } from '../model/batch';
import { formatBytes } from '../model/bytes';
import { InputError, messageOf } from '../model/errors';
import type { FormatId } from '../model/export';
import type { Recipe } from '../model/recipe';
import { type BatchEntry, type BatchRow, type BatchRules, entriesOf, runEntry } from '../workbench/batch/batch';
import { writeSummary } from '../workbench/batch/summary';
import { runBatchOnCluster } from '../workbench/cluster/cluster-batch';
import { formatOption } from './export';
import { addSetOption, applySettings, type RecipeOptions, recipeFrom } from './recipe-options';
import { addSlurmOptions, clusterFrom, type SlurmOptions } from './slurm-options';
import { addChooseOption, type SourceOptions, sourceFrom } from './source-options';
import { formatDuration, printJson, printTable, printWarnings, withProgress } from './terminal';
import { addWorkOptions, deviceOption, type WorkOptions, withWork } from './work-options';

interface Options extends RecipeOptions, SourceOptions, WorkOptions, SlurmOptions {
  readonly out: string;
  readonly format?: FormatId;
  readonly centres?: string;
  readonly keepCentre?: boolean;
  readonly auto?: boolean;
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly resume?: boolean;
  readonly json?: boolean;
}

export function define(program: Command): void {
  const command = program
    .command('batch')
    .description('reconstruct many scans with one recipe; one that fails does not stop the rest')
    .argument('<scans...>', 'the folder, or any one file, of each export')
    .requiredOption('--out <folder>', 'gets a result for each scan, and batch-summary.csv')
    .option('--recipe <file>', 'take the settings from a recipe')
    .option('--method <id>', 'the method (default: the first that fits each scan)');
  addSetOption(command)
    .option('--centres <file>', 'lines of NAME,COLUMN, for the scans whose centre you know')
    .option('--keep-centre', "use the recipe's centre for all scans, instead of finding one for each")
    .option('--auto', 'choose the roll and the corrections for each scan too, except those that you set')
    .option('--dry-run', 'check and align every scan, estimate time and disk, and write nothing')
    .addOption(formatOption('the format of the results (default: zarr)'))
    .option('--force', 'replace results that exist')
    .option('--resume', 'pass over the results that are whole already')
    .option('--json', 'print the summary as JSON');
  addWorkOptions(addChooseOption(command)).addOption(deviceOption());
  addSlurmOptions(command, 'run each scan as a task of a Slurm job array, and wait').action(run);
}

async function run(locations: string[], options: Options): Promise<void> {
  const { out: folder, format = 'zarr', force: replace, resume, auto, dryRun } = options;
  const cluster = clusterFrom(options);
  const sources = locations.map((location) => sourceFrom(location, options));
  const recipe = await batchRecipeFrom(options);
  const entries = await entriesOf(sources, { recipe, folder, format, centresFile: options.centres });
  const rules = { format, inputs: sources.map(({ path }) => path), replace, resume, auto, dryRun };
  // A folder that cannot be written to shows here, before any long work. Later, a locked summary must not stop the scans.
  if (!dryRun) await writeSummary(folder, entries, []);
  const record = async (rows: readonly BatchRow[]) => {
    if (!dryRun) await writeSummary(folder, entries, rows).catch((error: unknown) => printWarnings([messageOf(error)]));
  };
  const rows = await withWork(options, (work) =>
    cluster && !dryRun
      ? withProgress(`${entries.length} scans`, (onProgress) =>
          runBatchOnCluster(entries, rules, cluster, { ...work, onProgress }),
        )
      : runInTurn(entries, rules, work, record),
  );
  await record(rows);
  if (options.json) printJson(rows.map(({ bug: _bug, ...row }, index) => ({ ...namesOf(entries[index]), ...row })));
  else printSummary(entries, rows);
  throwIfAnyFailed(entries, rows);
}

const namesOf = ({ name, source, out }: BatchEntry) => ({ name, scan: source.path, out });

/** A centre from `--set` is meant for these scans. One from a recipe was measured on another. */
async function batchRecipeFrom(options: Options): Promise<Recipe> {
  const recipe = await recipeFrom(options);
  const keepsCentre = options.keepCentre || 'centre' in applySettings({}, options.set);
  if (hasFixedCentre(recipe) && !keepsCentre)
    console.error(
      `The centre is found for each scan. --keep-centre uses the recipe's ${recipe.settings.centre} for all.`,
    );
  return sharedRecipe(recipe, { keepsCentre });
}

async function runInTurn(
  entries: readonly BatchEntry[],
  rules: BatchRules,
  work: Work,
  record: (rows: readonly BatchRow[]) => Promise<void>,
): Promise<BatchRow[]> {
  const rows: BatchRow[] = [];
  for (const entry of entries) {
    const place = `${rows.length + 1} of ${entries.length}`;
    const row = await withProgress(`Scan ${place}`, (onProgress) => runEntry(entry, rules, { ...work, onProgress }));
    console.error(`${place}, ${entry.name}: ${row.state}`);
    rows.push(row);
    if (rows.length < entries.length) await record(rows);
  }
  return rows;
}

function printSummary(entries: readonly BatchEntry[], rows: readonly BatchRow[]): void {
  for (const [index, { state, notes }] of rows.entries())
    if (state !== 'failed') printWarnings(notes.map((note) => `${entries[index].name}: ${note}`));
  const isDry = rows.some(({ state }) => state === 'ready');
  const costsOf = ({ seconds, diskBytes }: Partial<BatchRow>) => [
    seconds ? `${isDry ? '≈ ' : ''}${formatDuration(seconds)}` : '',
    ...(isDry ? [diskBytes ? formatBytes(diskBytes) : ''] : []),
  ];
  const totalOf = (key: 'seconds' | 'diskBytes') => rows.reduce((sum, row) => sum + (row[key] ?? 0), 0);
  printTable([
    ['scan', 'state', 'centre', 'size', 'time', ...(isDry ? ['disk'] : []), 'notes'],
    ...rows.map((row, index) => [
      ...[
        entries[index].name,
        row.state,
        String(row.centre ?? (row.size ? 'as stated' : '')),
        row.size?.join(' × ') ?? '',
      ],
      ...[...costsOf(row), noteOn(row)],
    ]),
    ['total', '', '', '', ...costsOf({ seconds: totalOf('seconds'), diskBytes: totalOf('diskBytes') })],
  ]);
}

function noteOn({ state, notes }: BatchRow): string {
  if (state === 'failed' || notes.length === 0) return notes.join(' ');
  return notes.length === 1 ? '1 warning' : `${notes.length} warnings`;
}

function throwIfAnyFailed(entries: readonly BatchEntry[], rows: readonly BatchRow[]): void {
  const bug = rows.find((row) => row.bug)?.bug;
  if (bug) throw new Error(bug);
  const failed = entries.filter((_, index) => rows[index].state === 'failed').map(({ name }) => name);
  if (failed.length > 0) throw new InputError(`${failed.length} of ${rows.length} scans failed: ${failed.join(', ')}.`);
}
