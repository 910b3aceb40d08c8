import path from 'node:path';
import { InputError } from '../../../model/errors';
import type { ScanChoice, ScanSource } from '../../../model/scan';
import { type Folder, findFile, foldName, stemOf } from '../../io/folder';
import { parseDecimal } from '../../text/decimal';
import type { Fields } from '../../text/fields';
import { readIni } from '../../text/ini';
import type { Picked } from '../format';
import { rounded, unconfirmed } from './conventions';

export interface BrukerPart {
  readonly fields: Fields;
  /** The log of the whole stack, which holds what the operator aligned. */
  readonly mainFields: Fields;
  /** As in the names of its files: 1 for `~01`. */
  readonly number: number;
  readonly startZ?: number;
  readonly parts?: ScanSource[];
  readonly choices: ScanChoice[];
}

export const prefixOf = (fields: Fields): string => fields.text('Acquisition>Filename Prefix') ?? stemOf(fields.file);

const numberIn = (name: string): number => Number(/~(\d\d)\d*$/.exec(name)?.[1] ?? 0);

/** The part that was chosen or picked, else the first. Parts are told by their logs, since the stated count can be too high. */
export async function brukerPart(
  metadata: string,
  folder: Folder,
  { source, file }: Picked,
  warnings: string[],
): Promise<BrukerPart> {
  const base = stemOf(metadata).replace(/~\d\d$/, '');
  const logs = folder.files.filter(
    (name) => /~\d\d\.log$/i.test(name) && foldName(name).slice(0, -7) === foldName(base),
  );
  const mainFields = await readIni(findFile(folder, `${base}.log`) ?? metadata);
  const all =
    logs.length > 0 ? await Promise.all(logs.map((log) => readIni(path.join(folder.path, log)))) : [mainFields];
  const numbers = all.map((fields) => numberIn(logs.length > 0 ? stemOf(fields.file) : prefixOf(fields)));
  const stated = mainFields.optionalNumber('Acquisition>Number of connected scans') ?? 1;
  if (stated > all.length)
    warnings.push(`The log counts ${stated} connected scans, and the folder has the logs of ${all.length}.`);

  const chosen = source.choices?.part;
  const pickedPart =
    file !== undefined && /~\d\d/.test(stemOf(file)) && logs.length > 0 ? numberIn(stemOf(file)) : numbers[0];
  const index = numbers.indexOf(chosen === undefined ? pickedPart : Number(chosen));
  if (index < 0)
    throw new InputError(`${metadata} has no log of part ${chosen ?? pickedPart}. Choose from ${numbers.join(', ')}.`);
  const part = { fields: all[index], mainFields, number: numbers[index] };
  if (all.length === 1) return { ...part, choices: [] };

  const heights = heightsOf(all);
  warnings.push(`This is part ${numbers[index]} of a stacked scan with the parts ${numbers.join(', ')}.`);
  warnings.push(
    heights
      ? unconfirmed('That a rising Scanning position shows a lower part', 'Check the order of the parts.')
      : 'The logs give no Scanning position, so the heights of the parts are not known. Set setup.startZ.',
  );
  const options = numbers.map((number, i) => ({
    value: `${number}`,
    label: `Part ${number}${heights ? `, at ${rounded(heights[i])} mm` : ''}`,
  }));
  return {
    ...part,
    startZ: heights?.[index],
    parts: options.map(({ value }) => ({ ...source, choices: { ...source.choices, part: value } })),
    choices: [{ key: 'part', title: 'Part', value: `${numbers[index]}`, options }],
  };
}

/** The height of the source over that of the first part. The table rises, so the source sinks along the object. */
function heightsOf(parts: readonly Fields[]): number[] | undefined {
  const positions = parts.map((fields) =>
    parseDecimal(fields.text('Acquisition>Scanning position')?.replace(/mm$/i, '') ?? ''),
  );
  return positions.every((position) => position !== undefined)
    ? positions.map((position) => positions[0] - position)
    : undefined;
}
