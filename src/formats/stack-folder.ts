import { realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { InputError } from '../model/errors';
import { isRecord } from '../model/recipe';
import type { Scan, ScanSource } from '../model/scan';
import { resolveInside } from './io/folder';
import { readJson } from './text/json';

const stackFormat = 1;

const manifestSchema = z.strictObject({
  format: z.literal(stackFormat),
  parts: z
    .array(z.strictObject({ path: z.string(), startZ: z.number().optional() }))
    .min(2)
    .max(1000),
});

/**
 * Opens one part of a stack that `stack.json` lists. That makes a stack of any exports which lie in its folder, for
 * scanners that do not say which scans belong together. `openPart` opens the export itself.
 */
export async function openStackFolder(
  file: string,
  source: ScanSource,
  openPart: (source: ScanSource) => Promise<Scan>,
): Promise<Scan> {
  const { parts } = parseManifest(await readJson(file), file);
  const { part: chosen = '1', ...choices } = source.choices ?? {};
  const options = parts.map((part, index) => ({ value: String(index + 1), label: part.path }));
  const part = parts[options.findIndex((option) => option.value === chosen)];
  if (!part) throw new InputError(`${file} has no part ${chosen}. Choose from 1 to ${parts.length}.`);
  const location = await resolveInside(file, part.path);
  const partFolder = (await stat(location)).isDirectory() ? location : path.dirname(location);
  if ((await realpath(partFolder)) === (await realpath(path.dirname(file)))) {
    throw new InputError(`${file} lists ${part.path} as a part. Put each part in a folder of its own.`);
  }
  const scan = await openPart({ path: location, choices });
  if (scan.kind !== 'projections')
    throw new InputError(`${location} is not an X-ray scan, so it cannot be part of a stack.`);
  return {
    ...scan,
    source,
    name: path.basename(path.dirname(file)),
    setup: part.startZ === undefined ? scan.setup : { ...scan.setup, startZ: part.startZ },
    parts: options.map(({ value }) => ({ ...source, choices: { ...source.choices, part: value } })),
    choices: [{ key: 'part', title: 'Part of the stack', value: chosen, options }, ...(scan.choices ?? [])],
  };
}

function parseManifest(value: unknown, file: string): z.infer<typeof manifestSchema> {
  if (isRecord(value) && typeof value.format === 'number' && value.format > stackFormat) {
    throw new InputError(`${file} has the format ${value.format}, from a newer Tomodesk. Update to open it.`);
  }
  const manifest = manifestSchema.safeParse(value);
  if (manifest.success) return manifest.data;
  throw new InputError(
    `${file} must list two or more parts, as in {"format": 1, "parts": [{"path": "lower", "startZ": 0}, …]}.`,
  );
}
