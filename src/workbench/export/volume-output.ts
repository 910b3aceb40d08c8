import { readdir, rename, stat } from 'node:fs/promises';
import path from 'node:path';
import { companionsOf, formatOf } from '../../formats/create-volume';
import { exists, readStart } from '../../formats/io/file';
import { listFolder } from '../../formats/io/folder';
import { sliceFileName } from '../../formats/volumes/writing';
import { readResultRecord } from '../../formats/zarr/metadata';
import { InputError } from '../../model/errors';
import type { FormatId } from '../../model/export';
import { checkOutput, type OutputRules, writeStaged } from '../staged-output';

export interface VolumeRules extends OutputRules {
  /** By default, what the ending names. */
  readonly format?: FormatId;
  readonly isQuantised?: boolean;
}

const companionsFor = (out: string, rules: VolumeRules) =>
  companionsOf(path.resolve(out), formatOf(out, rules.format), rules.isQuantised ?? false);

/** Refuses a volume's name if writing it would destroy something. Call it before any long work. */
export async function checkVolumeOutput(out: string, rules: VolumeRules): Promise<void> {
  const companions = companionsFor(out, rules);
  const entry = await stat(out).catch(() => undefined);
  await checkOutput(out, { ...rules, replace: true });
  if (entry?.isDirectory() && !(await isEarlierExport(out))) {
    throw new InputError(
      `${out} is a folder that holds more than an earlier export, and is never replaced. Choose another name.`,
    );
  }
  await checkOutput(out, rules);
  for (const companion of companions) {
    const beside = await stat(companion).catch(() => undefined);
    if (beside && !(entry && beside.isFile())) {
      throw new InputError(`${out} needs the name ${companion} too, which is taken. Choose another name.`);
    }
    await checkOutput(companion, rules);
  }
}

/** True of an empty folder, of our OME-Zarr, and of our slices, if nothing else has been put there. */
async function isEarlierExport(location: string): Promise<boolean> {
  const { files, folders } = await listFolder(location);
  if (await exists(path.join(location, '.zattrs'))) {
    const isOurs = (await readResultRecord(location).catch(() => undefined)) !== undefined;
    return isOurs && folders.every((name) => /^\d+$/.test(name)) && files.every((name) => name.endsWith('.json'));
  }
  const names = (await readdir(location)).filter((name) => !/^(\.DS_Store|Thumbs\.db|desktop\.ini)$/i.test(name));
  if (folders.length > 0 || !names.every((name) => sliceFileName.test(name))) return false;
  return names.length === 0 || Buffer.from(await readStart(path.join(location, names[0]), 4096)).includes('tomodesk');
}

/** Like `writeStaged`, for a volume: a format's second file moves with the first, and no other folder is replaced. */
export async function writeVolumeStaged<Result>(
  out: string,
  rules: VolumeRules,
  write: (staged: string) => Promise<Result>,
): Promise<Result> {
  await checkVolumeOutput(out, rules);
  return writeStaged(out, rules, async (staged) => {
    const result = await write(staged);
    // Hours may have passed.
    await checkVolumeOutput(out, rules);
    for (const companion of companionsFor(out, rules)) {
      await rename(path.join(path.dirname(staged), path.basename(companion)), companion);
    }
    return result;
  });
}
