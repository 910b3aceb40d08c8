import type { Command } from 'commander';
import { allocatedResources } from '../compute/slurm';
import { ArrayFolder } from '../workbench/cluster/array-folder';
import { type ClusterJob, runClusterTask } from '../workbench/cluster/tasks';
import { withWork } from './work-options';

/** What `--slurm` runs on each node. It is no command for people. */
export function define(program: Command): void {
  program.command('slurm-task', { hidden: true }).argument('<folder>').argument('<task>').action(run);
}

async function run(location: string, task: string): Promise<void> {
  const folder = new ArrayFolder(location);
  const allocated = allocatedResources();
  const {
    job,
    device,
    threads = allocated.threads,
    memoryBytes = allocated.memoryBytes,
  } = await folder.readOrder<ClusterJob>();
  await withWork({ device, threads, memory: memoryBytes }, (work) => runClusterTask(folder, job, Number(task), work));
}
