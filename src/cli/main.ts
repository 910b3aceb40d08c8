#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { asInputError } from '../model/errors';
import { version } from '../model/version';

/** Each command loads only when it is asked for, which keeps `info` quick. */
const commands: Readonly<Record<string, () => Promise<{ define(program: Command): void }>>> = {
  info: () => import('./info'),
  reconstruct: () => import('./reconstruct'),
  batch: () => import('./batch'),
  align: () => import('./align'),
  simulate: () => import('./simulate'),
  export: () => import('./export'),
  measure: () => import('./measure'),
  methods: () => import('./methods'),
  serve: () => import('./serve'),
  'slurm-task': () => import('./slurm-task'),
};

const exitStatus = { done: 0, bug: 1, badInput: 2, interrupted: 130 } as const;

async function main(): Promise<void> {
  const program = new Command('tomodesk')
    .description('Reconstructs and inspects tomography scans.')
    .version(version)
    .showSuggestionAfterError()
    .exitOverride();
  const name = process.argv[2];
  const needed = Object.hasOwn(commands, name) ? [commands[name]] : Object.values(commands);
  for (const load of needed) (await load()).define(program);
  await program.parseAsync(process.argv, { from: 'node' });
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? exitStatus.done : exitStatus.badInput;
  if (error instanceof Error && error.name === 'AbortError') {
    console.error('Cancelled.');
    return exitStatus.interrupted;
  }
  const fault = asInputError(error);
  if (fault) console.error(`error: ${fault.message}`);
  else console.error('This is a bug in Tomodesk. Please report it, with the text below.\n', error);
  return fault ? exitStatus.badInput : exitStatus.bug;
}

// A reader that has seen enough, such as `head`, closes the pipe. That is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

/** Resolves when the command is over. The packaged app, which would otherwise stay open, ends then. */
export const finished = main().catch((error: unknown) => {
  process.exitCode = report(error);
});
