import { stat } from 'node:fs/promises';
import path from 'node:path';
import { asInputError, messageOf } from '../../model/errors';
import type { ScanChoice } from '../../model/scan';
import { openFileSeries } from '../images/file-series';
import { imageKindOf, openImageFile } from '../images/open-image';
import { parseRawLayout, type RawLayout, rawLayoutExample, rawLayoutText, uint16Layout } from '../images/raw';
import { type ImageFile, sinogramViews } from '../images/stack';
import { findFile, listFolder, stemOf } from '../io/folder';
import { readAngles } from '../text/angle-file';
import { type Calibration, chosenSeries, openCalibration } from './calibration';
import { ChoiceNeeded, listed, none, type Picked, type Reading } from './format';
import { choiceValueOf, type ImageFolder, labelOf, seriesChoice, surveyImages } from './image-folder';
import { folderOf, seriesInRole } from './roles';
import { placesIn, type Series } from './series';

/** Opens images with no metadata: a numbered series, a stack in one file, or a single sinogram. */
export async function openBareImages(picked: Picked): Promise<Required<Pick<Reading, 'format' | 'name'>> & Reading> {
  const survey = await surveyImages(picked);
  const series = survey.projections;
  const files = series.files.map((file) => file.path);
  const warnings: string[] = [];
  const rawLayout = imageKindOf(files[0]) === 'raw' ? await rawLayoutOf(files[0], picked, warnings) : undefined;
  const images = files.length === 1 ? await openImageFile(files[0], rawLayout) : await openFileSeries(files, rawLayout);
  const isSinogram = images.count === 1;
  const projections: ImageFile = isSinogram ? sinogramViews(images) : images;
  warnings.push(...(images.warnings ?? []));
  if (isSinogram)
    warnings.push(`${series.pattern} is a single image, so it is taken as a sinogram with one view a row.`);
  if (files.length > 1 && /sino/i.test(series.pattern)) {
    warnings.push(
      `Each file of ${series.pattern} is taken as one view. If they are sinograms, pick one and choose layout=sinogram.`,
    );
  }

  const { places, missing } = placesIn(series.files);
  if (missing.length > 0)
    warnings.push(`Missing from the series: ${listed(missing)}. The other views keep their angles.`);
  const calibration = await findCalibration(survey, picked, { projections, rawLayout, isSinogram }, warnings);
  const angles = await findAngles(series, picked, missing.length > 0 ? places : projections.count, warnings);
  const projectionsChoice = seriesChoice('projections', 'Projections', [series, ...survey.all], picked.folder.path);
  return {
    format: isSinogram ? 'sinogram' : `${imageKindOf(files[0])}-${files.length === 1 ? 'stack' : 'series'}`,
    name: files.length === 1 ? stemOf(files[0]) : nameOfFolder(folderOf(series)),
    setup: {},
    defaults: {},
    projections,
    ...calibration.frames,
    angles,
    places: missing.length > 0 ? places : undefined,
    warnings,
    choices: [
      { ...projectionsChoice, value: choiceValueOf(series, picked.folder.path) },
      ...calibration.choices,
      ...(rawLayout ? [rawChoice(rawLayout)] : []),
    ],
  };
}

/** A folder that is just called "projections" takes the name of the one around it. */
function nameOfFolder(folder: string): string {
  const isGeneric = /^(proj(ections?)?|images?|data|raw|tiffs?|radios?)$/i.test(path.basename(folder));
  return path.basename(isGeneric ? path.dirname(folder) : folder);
}

const rawChoice = (layout?: RawLayout): ScanChoice => ({
  key: 'raw',
  title: 'Raw layout',
  value: layout && rawLayoutText(layout),
  example: rawLayoutExample,
});

async function rawLayoutOf(file: string, { source }: Picked, warnings: string[]): Promise<RawLayout> {
  const chosen = source.choices?.raw;
  const side = Math.sqrt((await stat(file)).size / 2);
  const square = Number.isInteger(side) && side > 0 ? uint16Layout({ rows: side, columns: side }) : undefined;
  const layout = chosen === undefined ? (parseRawLayout(path.basename(file)) ?? square) : parseRawLayout(chosen);
  if (layout === undefined) {
    throw new ChoiceNeeded(`${file} has no header. State its layout, as in --choose raw="${rawLayoutExample}".`, [
      rawChoice(),
    ]);
  }
  if (chosen === undefined)
    warnings.push(`The raw images are taken as ${rawLayoutText(layout)}, a guess from their name and size.`);
  return layout;
}

async function findCalibration(
  { all, projections: series }: ImageFolder,
  { folder, source }: Picked,
  { projections, rawLayout, isSinogram }: { projections: ImageFile; rawLayout?: RawLayout; isSinogram: boolean },
  warnings: string[],
): Promise<{ frames: Calibration; choices: ScanChoice[] }> {
  const frames: Calibration = {};
  const choices: ScanChoice[] = [];
  const label = (one: Series) => labelOf(one, folder.path);
  const used = new Set<string>();
  for (const [role, title] of [
    ['flats', 'Flats'],
    ['darks', 'Darks'],
  ] as const) {
    const choice = source.choices?.[role];
    const sameKind = all.filter((one) => imageKindOf(one.pattern) === imageKindOf(series.pattern));
    const found = isSinogram ? [] : seriesInRole(role, sameKind, series);
    let taken = choice === undefined ? found : await chosenSeries(choice, folder.path, role);
    try {
      Object.assign(frames, await openCalibration(role, taken, projections, rawLayout));
    } catch (error) {
      // What only its name made a flat or a dark may belong to another scan.
      if (choice !== undefined || !asInputError(error)) throw error;
      warnings.push(`No ${role} are used. ${messageOf(error)}`);
      taken = [];
    }
    for (const one of taken) used.add(one.files[0].path);
    if (choice === undefined && taken.some((one) => label(one).startsWith('..'))) {
      warnings.push(`The ${role} are taken from a neighbouring folder: ${listed(taken.map(label))}.`);
    }
    const { options = [] } = seriesChoice(role, title, all, folder.path);
    const value = choice ?? (taken.length > 0 ? choiceValueOf(taken[0], folder.path) : none);
    choices.push({ key: role, title, value, options: [{ value: none, label: 'None' }, ...options] });
  }
  const strays = all.filter((one) => !used.has(one.files[0].path) && folderOf(one) === folderOf(series));
  if (series.files.length > 1 && strays.length > 0)
    warnings.push(`Not part of the series, and left out: ${listed(strays.map(label))}.`);
  return { frames, choices };
}

const angleFileName = /^(.*[^a-z])?(angles?|thetas?)([^a-z].*)?\.(txt|csv|dat)$|\.(ang|tlt|rawtlt)$/i;

/** The angles of a text file beside the images, if it has one for each. `views` is their number, or their places. */
async function findAngles(series: Series, picked: Picked, views: number | number[], warnings: string[]) {
  const file = findFile(await listFolder(folderOf(series)), angleFileName) ?? findFile(picked.folder, angleFileName);
  if (file === undefined) return undefined;
  try {
    const { degrees, warnings: guesses } = await readAngles(file);
    const count = typeof views === 'number' ? views : views.length;
    const coversGaps = typeof views !== 'number' && degrees.length === views[count - 1] + 1;
    if (degrees.length === count || coversGaps) {
      warnings.push(`The angles are taken from ${path.basename(file)}.`, ...guesses);
      return coversGaps ? views.map((place) => degrees[place]) : degrees;
    }
    warnings.push(`${path.basename(file)} is not used: it has ${degrees.length} angles for ${count} images.`);
  } catch (error) {
    warnings.push(`The angles are not known. ${messageOf(error)}`);
  }
  return undefined;
}
