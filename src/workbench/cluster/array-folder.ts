import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { writeJsonAtomically } from '../../formats/io/file';
import { readJson } from '../../formats/text/json';
import type { DeviceChoice } from '../../model/device';
import { InputError } from '../../model/errors';
import { isRecord } from '../../model/recipe';
import { version } from '../../model/version';

const orderFormat = 1;

/** What the tasks of a job array are to do. */
export interface Order<Job> {
  readonly job: Job;
  readonly device?: DeviceChoice;
  readonly threads?: number;
  readonly memoryBytes?: number;
}

/** Its arguments are the folder, and then the command that starts Tomodesk. */
const script = `#!/bin/sh
folder=$1
shift
exec "$@" slurm-task "$folder" "$SLURM_ARRAY_TASK_ID" >"$folder/$SLURM_ARRAY_TASK_ID.log" 2>&1
`;

/**
 * The folder on shared storage through which a job array and its submitter talk. Task N keeps `N.log` and `N.progress`
 * there, and writes `N.done` last of all. Only that file counts as success.
 */
export class ArrayFolder {
  constructor(readonly path: string) {}

  get script(): string {
    return path.join(this.path, 'task.sh');
  }

  async writeOrder(order: Order<unknown>): Promise<void> {
    await mkdir(this.path, { recursive: true });
    await writeFile(this.script, script);
    await writeJsonAtomically(path.join(this.path, 'order.json'), { format: orderFormat, version, ...order });
  }

  async readOrder<Job>(): Promise<Order<Job>> {
    const file = path.join(this.path, 'order.json');
    const order = await readJson(file);
    if (isRecord(order) && order.format === orderFormat && order.version === version)
      return order as unknown as Order<Job>;
    throw new InputError(
      `${file} is not from Tomodesk ${version}. The nodes must run the version that submits the job.`,
    );
  }

  /** Listing the folder also makes a network file system look at it anew. */
  async doneTasks(): Promise<Set<number>> {
    const names = await readdir(this.path);
    return new Set(names.filter((name) => /^\d+\.done$/.test(name)).map((name) => Number.parseInt(name, 10)));
  }

  writeOutput(task: number, output: unknown): Promise<void> {
    return writeJsonAtomically(this.fileOf(task, 'done'), { output });
  }

  async readOutput<Output>(task: number): Promise<Output> {
    return ((await readJson(this.fileOf(task, 'done'))) as { output: Output }).output;
  }

  writeProgress(task: number, share: number): Promise<void> {
    return writeFile(this.fileOf(task, 'progress'), String(share));
  }

  async readProgress(task: number): Promise<number> {
    return Number(await this.textOf(task, 'progress')) || 0;
  }

  /** The line of a task's log that says most about its end. Nothing if the task never reached this folder. */
  async lastWords(task: number): Promise<string | undefined> {
    const lines = (await this.textOf(task, 'log'))?.trim().split('\n');
    return (
      lines &&
      (lines.find((line) => /^\s*\w*error\b/i.test(line)) ?? lines[lines.length - 1]).trim().replace(/^error: /, '')
    );
  }

  async forgetAttempt(task: number): Promise<void> {
    for (const ending of ['log', 'progress']) await rm(this.fileOf(task, ending), { force: true });
  }

  private textOf(task: number, ending: string): Promise<string | undefined> {
    return readFile(this.fileOf(task, ending), 'utf8').catch(() => undefined);
  }

  private fileOf(task: number, ending: string): string {
    return path.join(this.path, `${task}.${ending}`);
  }
}
