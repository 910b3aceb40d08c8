// A stage is the folder beside an output in which it is written until it is whole: `NAME.partial-MACHINE-PID-XXXXXX`.
import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { isAlive } from '../../compute/processes';

/** A process number means something only on its own machine, so that is part of the name. */
const machine = () => os.hostname().replace(/\W/g, '').slice(0, 24);
const stageName = /^(?<output>.*)\.partial-(?<machine>\w*)-(?<pid>\d+)-\w{6}$/s;

const inUse = new Set<string>();

export async function createStage(target: string): Promise<string> {
  await mkdir(path.dirname(target), { recursive: true });
  const stage = await mkdtemp(`${target}.partial-${machine()}-${process.pid}-`);
  inUse.add(stage);
  return stage;
}

export async function releaseStage(stage: string, isKept: boolean): Promise<void> {
  inUse.delete(stage);
  if (!isKept) await rm(stage, { recursive: true, force: true });
}

export interface LeftStage {
  readonly stage: string;
  /** The name of its output. */
  readonly output: string;
  /** Made on another machine, where it may still be in use. */
  readonly isForeign: boolean;
}

/** The stages in a folder that no running process of this machine owns. */
export async function leftStages(folder: string): Promise<LeftStage[]> {
  const names = await readdir(folder).catch(() => []);
  return names.flatMap((name) => {
    const parts = stageName.exec(name)?.groups;
    if (!parts) return [];
    const [stage, pid, isForeign] = [path.join(folder, name), Number(parts.pid), parts.machine !== machine()];
    const isOwned = !isForeign && (pid === process.pid ? inUse.has(stage) : isAlive(pid));
    return isOwned ? [] : [{ stage, output: parts.output, isForeign }];
  });
}

/** Deletes what killed processes of this machine left in a folder: for one output, or for all. */
export async function sweepStages(folder: string, only?: string): Promise<void> {
  for (const { stage, output, isForeign } of await leftStages(folder)) {
    if (!isForeign && output === (only ?? output)) await rm(stage, { recursive: true, force: true });
  }
}
