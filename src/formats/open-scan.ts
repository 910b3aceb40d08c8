import { stat } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../model/errors';
import type { Scan, ScanSource } from '../model/scan';
import { suggest } from '../model/settings';
import { uint16Layout } from './images/raw';
import { findFile, listFolder, stemOf } from './io/folder';
import { openScanFolder } from './scan-folder';
import { openBareImages } from './scans/bare-images';
import { chosenSeries, openCalibration } from './scans/calibration';
import type { Picked, Reading } from './scans/format';
import { recognise } from './scans/recognise';
import { openStackFolder } from './stack-folder';

/** Every key of `ScanSource.choices`. `docs/formats.md` says what each does. */
const choiceKeys = [
  ...['format', 'projections', 'flats', 'darks', 'layout', 'raw', 'part', 'shifts', 'variable', 'viewAxis'],
  ...['dataSet', 'flatSet', 'darkSet', 'angleSet', 'keySet'],
];

/** Recognises an export from its folder or from any one of its files, and opens it without reading its images. */
export async function openScan(source: ScanSource): Promise<Scan> {
  checkChoices(source.choices ?? {});
  const location = path.resolve(source.path);
  const isFolder = (await stat(location)).isDirectory();
  const folder = await listFolder(isFolder ? location : path.dirname(location));
  const picked: Picked = { source, folder, file: isFolder ? undefined : location };
  const common = { kind: 'projections', modality: 'xray', source } as const;
  const asImages = source.choices?.format === 'images';

  const stack = findFile(folder, 'stack.json');
  if (stack) return openStackFolder(stack, source, openScan);
  const manifest = asImages ? undefined : findFile(folder, 'scan.json');
  if (manifest) return openScanFolder(manifest, source);
  const found = asImages ? undefined : await recognise(picked);
  if (found === undefined) return { ...common, ...(await openBareImages(picked)) };
  const reading = await found.format.open(found.metadata, found.folder, picked);
  return {
    ...common,
    format: found.format.id,
    name: stemOf(found.metadata),
    ...(await withChosenFrames(reading, picked)),
  };
}

function checkChoices(choices: Readonly<Record<string, string>>): void {
  const unknown = Object.keys(choices).find((key) => !choiceKeys.includes(key));
  if (unknown !== undefined)
    throw new InputError(`${unknown} is not something to choose. ${suggest(unknown, choiceKeys)}`);
  for (const [key, only] of Object.entries({ format: 'images', layout: 'sinogram' })) {
    if ((choices[key] ?? only) !== only)
      throw new InputError(`${key} cannot be ${choices[key]}. It takes only ${only}.`);
  }
}

/** The operator's own flats or darks take the place of the export's. */
async function withChosenFrames(reading: Reading, { source, folder }: Picked): Promise<Reading> {
  let result = reading;
  for (const role of ['flats', 'darks'] as const) {
    const choice = source.choices?.[role];
    if (choice === undefined) continue;
    const series = await chosenSeries(choice, folder.path, role);
    result = {
      ...result,
      ...(await openCalibration(role, series, reading.projections, uint16Layout(reading.projections))),
    };
  }
  return result;
}
