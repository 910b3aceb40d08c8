import { stat } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../../model/errors';
import type { ImageStack } from '../../model/scan';
import { openFrames } from '../images/file-series';
import type { RawLayout } from '../images/raw';
import type { ImageSize } from '../images/stack';
import { listFolder } from '../io/folder';
import { none } from './format';
import { isTakenAfter, type Role, roleOf } from './roles';
import { findSeries, type Series } from './series';

export type Calibration = Partial<Record<Role | 'flatsAfter', ImageStack>>;

/** Opens series of flats or of darks. Flats that are named as taken after the scan are kept apart. */
export async function openCalibration(
  role: Role,
  series: readonly Series[],
  size: ImageSize,
  rawLayout?: RawLayout,
): Promise<Calibration> {
  const open = (some: readonly Series[]) => {
    const files = some.flatMap((one) => one.files.map((file) => file.path));
    return files.length === 0 ? undefined : openFrames(files, size, rawLayout);
  };
  if (role === 'darks') return { darks: await open(series) };
  const before = series.filter((one) => !isTakenAfter(one));
  if (before.length === 0) return { flats: await open(series), flatsAfter: undefined };
  return { flats: await open(before), flatsAfter: await open(series.filter(isTakenAfter)) };
}

/** The series that the operator chose: by one of its files, or by its folder. A relative path starts at the scan's folder. */
export async function chosenSeries(choice: string, scanFolder: string, role?: Role): Promise<Series[]> {
  if (choice === none) return [];
  const location = path.resolve(scanFolder, choice);
  const isFolder = (await stat(location)).isDirectory();
  const all = findSeries(await listFolder(isFolder ? location : path.dirname(location)));
  const fitting = all.filter((series) =>
    isFolder ? roleOf(series) === role : series.files.some((file) => file.path === location),
  );
  if (fitting.length > 0) return fitting;
  if (isFolder && all.length > 0) return all.slice(0, 1);
  throw new InputError(`${location} holds no images. Choose TIFF, PNG, FITS, raw or .npy files.`);
}
