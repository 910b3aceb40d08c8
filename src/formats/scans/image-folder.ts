import path from 'node:path';
import { InputError } from '../../model/errors';
import type { ScanChoice } from '../../model/scan';
import { imageKindOf, openImageFile } from '../images/open-image';
import { type Folder, peekFolder, stemOf } from '../io/folder';
import { chosenSeries } from './calibration';
import { ChoiceNeeded, listed, type Picked } from './format';
import { folderOf, folderRole, isStray, roleOf } from './roles';
import { findSeries, type Series } from './series';

/** The series around a folder of bare images, and the one among them that holds the projections. */
export interface ImageFolder {
  readonly all: readonly Series[];
  readonly projections: Series;
}

const mostSubfolders = 64;

export async function surveyImages(picked: Picked): Promise<ImageFolder> {
  const { folder, file, source } = picked;
  const own = findSeries(folder);
  const isCalibration = folderRole(path.basename(folder.path)) !== undefined;
  const parent = await peekFolder(path.dirname(folder.path));
  const sample = `${path.basename(folder.path)} ${own[0]?.pattern ?? ''}`;
  const beside = parent.folders.filter((name) => name !== path.basename(folder.path));
  const inside = await seriesIn(
    folder,
    file ? folder.folders.filter((name) => folderRole(name, sample)) : folder.folders,
  );
  const around = await seriesIn(parent, isCalibration ? beside : beside.filter((name) => folderRole(name, sample)));
  const near = [...own, ...inside, ...(isCalibration ? findSeries(parent) : [])];
  // Flats from a sibling folder count only where the scan has none of its own.
  const roles = new Set(near.map((series) => roleOf(series)).filter(Boolean));
  const all = [...near, ...around.filter((series) => isCalibration || !roles.has(roleOf(series)))];
  all.sort((a, b) => b.files.length - a.files.length);

  const choice = source.choices?.projections;
  const [chosen] = choice === undefined ? [] : await chosenSeries(choice, folder.path);
  const projections = chosen ?? (await pickedSeries(all, picked)) ?? mainSeries(all, picked);
  return { all: all.filter((series) => series.files[0].path !== projections.files[0].path), projections };
}

async function seriesIn(parent: Folder, names: readonly string[]): Promise<Series[]> {
  const folders = await Promise.all(
    names.slice(0, mostSubfolders).map((name) => peekFolder(path.join(parent.path, name))),
  );
  return folders.flatMap(findSeries);
}

/** The series of the picked file, unless that is a flat, a dark, or a stray copy of one of the views. */
async function pickedSeries(all: readonly Series[], { file, source }: Picked): Promise<Series | undefined> {
  const series = all.find(({ files }) => files.some((one) => one.path === file));
  if (series === undefined || file === undefined) return undefined;
  const alone = { pattern: path.basename(file), files: series.files.filter((one) => one.path === file) };
  if (source.choices?.layout === 'sinogram') return alone;
  if (roleOf(series) && all.some((other) => !roleOf(other) || other.files.length > series.files.length))
    return undefined;
  if (isStray(stemOf(file)) && all[0].files.length > 2 * series.files.length) return undefined;
  if (series.files.length === 1 || imageKindOf(file) === 'raw') return series;
  // Numbered files that each hold a whole stack are scans of their own.
  const images = await openImageFile(file).catch(() => undefined);
  return images && images.count > 1 ? alone : series;
}

function mainSeries(all: readonly Series[], { folder }: Picked): Series {
  if (all.length === 0) {
    throw new InputError(
      `${folder.path} holds no scan that Tomodesk knows. Pick the folder with the images, or see docs/formats.md.`,
    );
  }
  const plain = all.filter((series) => !roleOf(series));
  // A long series is the scan even if it is called "white oak"; but so is a stack in one file beside many flats.
  const isMisnamed = all[0].files.length > 3 * (plain[0]?.files.length ?? 0) && all[0].files.length > 100;
  const candidates = isMisnamed || plain.length === 0 ? all : plain;
  let rivals = candidates.filter(({ files }) => 2 * files.length > candidates[0].files.length);
  const measured = rivals.filter(({ pattern }) => imageKindOf(pattern) !== 'png');
  if (measured.length > 0) rivals = measured;
  const named = rivals.filter((series) => /proj|sino|radio|tomo/i.test(labelOf(series, folder.path)));
  if (named.length === 1 || rivals.length === 1) return named[0] ?? rivals[0];
  throw new ChoiceNeeded(
    `${folder.path} holds several sets of images: ${listed(rivals.map((series) => labelOf(series, folder.path)))}. Pick a file of the one to open.`,
    [seriesChoice('projections', 'Projections', candidates, folder.path)],
  );
}

export function labelOf(series: Series, folder: string): string {
  const name = path.relative(folder, path.join(folderOf(series), series.pattern));
  return series.files.length === 1 ? name : `${name} (${series.files.length} files)`;
}

/** A series is chosen by its first file. */
export const choiceValueOf = (series: Series, folder: string): string => path.relative(folder, series.files[0].path);

export function seriesChoice(key: string, title: string, series: readonly Series[], folder: string): ScanChoice {
  const options = series
    .slice(0, 50)
    .map((one) => ({ value: choiceValueOf(one, folder), label: labelOf(one, folder) }));
  return { key, title, options };
}
