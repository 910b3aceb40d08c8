import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { exists } from '../formats/io/file';
import { InputError } from '../model/errors';

export interface OutputRules {
  readonly replace: boolean;
  /** What is being read. An output never takes its place, nor that of a folder that holds it. */
  readonly inputs: readonly string[];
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

/**
 * Lets `write` make a file or folder under a temporary name, and moves it to `out` once it is whole.
 * After a failure nothing is left behind, and whatever was at `out` is untouched.
 */
export async function writeStaged<Result>(
  out: string,
  rules: OutputRules,
  write: (staged: string) => Promise<Result>,
): Promise<Result> {
  await checkOutput(out, rules);
  const target = path.resolve(out);
  await mkdir(path.dirname(target), { recursive: true });
  const stage = await mkdtemp(`${target}.partial-`);
  try {
    const staged = path.join(stage, path.basename(target));
    const result = await write(staged);
    if (await exists(target)) await rename(target, `${staged}.replaced`);
    await rename(staged, target);
    return result;
  } finally {
    await rm(stage, { recursive: true, force: true });
  }
}
