import { rename } from 'node:fs/promises';
import path from 'node:path';
import { exists } from '../formats/io/file';
import { about, aboutUnlessNamed, InputError } from '../model/errors';
import { hasCheckpoint } from './output/checkpoint';
import { createStage, leftStages, releaseStage, sweepStages } from './output/stages';

export interface OutputRules {
  readonly replace: boolean;
  /** What is being read. An output never takes its place, nor that of a folder that holds it. */
  readonly inputs: readonly string[];
  /** Starts from what an earlier run left of this output. */
  readonly resume?: boolean;
}

/** Refuses an output that would destroy something. Call it before any long work. */
export async function checkOutput(out: string, { replace, inputs }: OutputRules): Promise<void> {
  const target = path.resolve(out);
  const held = inputs.find((input) => `${path.resolve(input)}${path.sep}`.startsWith(`${target}${path.sep}`));
  if (held !== undefined) throw new InputError(`${out} would replace the input ${held}. Choose another name.`);
  if (!replace && (await exists(target))) {
    throw new InputError(`${out} exists already. Choose another name, or replace it with --force.`);
  }
}

/** The unfinished OME-Zarr that an earlier run left for an output, if it can be resumed. */
export async function resumableOutput(out: string): Promise<string | undefined> {
  const target = path.resolve(out);
  for (const { stage, output } of await leftStages(path.dirname(target))) {
    const staged = path.join(stage, output);
    if (output === path.basename(target) && (await hasCheckpoint(staged))) return staged;
  }
  return undefined;
}

/**
 * Lets `write` make a file or folder under a temporary name, and moves it to `out` once it is whole.
 * After a failure, whatever was at `out` is untouched. Nothing is left behind, except slabs that can be resumed.
 */
export async function writeStaged<Result>(
  out: string,
  rules: OutputRules,
  write: (staged: string) => Promise<Result>,
): Promise<Result> {
  await checkOutput(out, rules);
  const target = path.resolve(out);
  const stage = await createStage(target).catch(about(path.dirname(target)));
  const staged = path.join(stage, path.basename(target));
  try {
    const earlier = rules.resume && (await resumableOutput(out));
    if (earlier) await rename(earlier, staged);
    const result = await write(staged).catch(aboutUnlessNamed(target));
    if (await exists(target)) await rename(target, `${staged}.replaced`);
    await rename(staged, target);
    await sweepStages(path.dirname(target), path.basename(target));
    return result;
  } finally {
    await releaseStage(stage, await hasCheckpoint(staged));
  }
}
