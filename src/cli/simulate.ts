import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import type { Command } from 'commander';
import { exists } from '../formats/io/file';
import { findInstrument, instruments } from '../instruments/instruments';
import { prepareSimulation } from '../instruments/simulation';
import { InputError } from '../model/errors';
import { writeScanAndTruth } from '../workbench/acquire/simulate';
import { writeStaged } from '../workbench/staged-output';
import { printSettings } from './methods';
import { addSetOption, applySettings } from './recipe-options';
import { printTable, printWarnings, withProgress } from './terminal';
import { addWorkOptions, type WorkOptions, withWork } from './work-options';

interface Options extends WorkOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly seed?: string;
  readonly set?: readonly string[];
  readonly controls?: boolean;
}

const examples = `
Examples:
  tomodesk simulate xray --out casting
  tomodesk simulate xray --set preset=c-arm --set object=jaw --set roll=0.5 --seed 7 --out jaw
  tomodesk simulate xray --controls`;

export function define(program: Command): void {
  const command = program
    .command('simulate')
    .description('write the scan folder of a simulated instrument, with its truth.npy')
    .argument('<instrument>', instruments.map(({ id }) => id).join(', '))
    .option('--out <folder>', 'the scan folder to write')
    .option('--force', 'replace the folder if it holds an earlier simulated scan')
    .option('--seed <number>', 'the same seed gives the same scan (default: 1)')
    .option('--controls', 'list the presets and controls, and write nothing');
  addWorkOptions(addSetOption(command))
    .addHelpText('after', examples)
    .action((id: string, options: Options) => (options.controls ? printControls(id) : run(id, options)));
}

function printControls(id: string): void {
  const { presets, controls } = findInstrument(id).simulator;
  console.log('--set preset=');
  printTable(
    presets.map((preset) => [preset.id, `${preset.title}. ${preset.summary}`]),
    '    ',
  );
  console.log('\nControls, whose defaults a preset may change:');
  printSettings(controls);
}

async function run(id: string, options: Options): Promise<void> {
  const instrument = findInstrument(id);
  const { out, seed, set = [] } = options;
  if (out === undefined) throw new InputError('Say where to write the scan, with --out FOLDER.');
  const settings = applySettings({}, seed === undefined ? set : [...set, `seed=${seed}`]);
  const rules = { replace: await mayReplace(out, options.force), inputs: [] };
  await withWork(options, async (work) => {
    const simulation = await prepareSimulation(instrument, settings, work);
    printWarnings(simulation.warnings);
    await writeStaged(out, rules, (staged) =>
      withProgress('Simulating', (onProgress) =>
        writeScanAndTruth(simulation, staged, path.basename(staged), { ...work, onProgress }),
      ),
    );
    const { frames, monitor } = simulation.protocol;
    console.log(`${out}: ${frames} ${monitor.frameTitle.toLowerCase()}${frames === 1 ? '' : 's'}, and truth.npy`);
    printTable(
      simulation.figures.map(({ title, value, unit }) => [title, `${Number(value.toPrecision(3))} ${unit}`]),
      '  ',
    );
  });
}

/** An empty folder is always taken. Even `--force` replaces only what this command could have written. */
async function mayReplace(out: string, force = false): Promise<boolean> {
  if (!(await exists(out))) return false;
  if (!(await stat(out)).isDirectory()) throw new InputError(`${out} is a file. Choose a new or empty folder.`);
  const names = await readdir(out);
  if (names.length === 0) return true;
  if (names.includes('truth.npy') && names.every((name) => name === 'scan.json' || name.endsWith('.npy'))) return force;
  throw new InputError(`${out} holds files that are not a simulated scan. Choose a new or empty folder.`);
}
