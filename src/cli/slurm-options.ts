import type { Command } from 'commander';
import { builtFile, isPackaged } from '../compute/built-file';
import { slurmScheduler } from '../compute/slurm';
import { InputError } from '../model/errors';
import type { Cluster } from '../workbench/cluster/job-array';
import type { WorkOptions } from './work-options';

export interface SlurmOptions {
  readonly slurm?: boolean;
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
  readonly tasks?: number;
}

export const defaultTasks = 64;
/** A gigabyte, which is read sooner than a job would start. */
const mostLocalVoxels = 2 ** 28;

export function addSlurmOptions(command: Command, help: string): Command {
  return command
    .option('--slurm', help)
    .option('--partition <name>', 'with --slurm: the partition')
    .option('--account <name>', 'with --slurm: the account to charge')
    .option('--time <limit>', 'with --slurm: the time limit of one task, such as 30 (minutes) or 2:00:00');
}

/** `--threads` and `--memory` then apply to each task. */
export function clusterFrom(options: SlurmOptions & WorkOptions): Cluster | undefined {
  const { slurm, partition, account, time, tasks, threads, memory: memoryBytes, device } = options;
  if (!slurm) {
    const [stray] = Object.entries({ partition, account, time, tasks }).find(([, value]) => value !== undefined) ?? [];
    if (stray) throw new InputError(`--${stray} applies only with --slurm. Add that, or leave it out.`);
    return undefined;
  }
  return {
    scheduler: slurmScheduler({ partition, account, time, threads, memoryBytes }),
    command: ownCommand(),
    mostTasks: tasks ?? defaultTasks,
    mostLocalVoxels,
    threads,
    memoryBytes,
    device,
    report: (line) => console.error(line),
  };
}

/** The packaged app has a launcher for its command line, beside its archive. */
function ownCommand(): string[] {
  if (!isPackaged()) return [process.execPath, builtFile('cli.cjs')];
  return [builtFile('..', '..', 'tomodesk')];
}
