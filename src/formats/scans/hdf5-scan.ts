import path from 'node:path';
import { InputError } from '../../model/errors';
import type { ImageStack, ScanChoice } from '../../model/scan';
import { type DataSet, Hdf5File } from '../hdf5/hdf5-file';
import { hdf5Stack } from '../hdf5/stack';
import { pickImages, sameSize, sinogramViews, sizeText } from '../images/stack';
import { toDegrees } from '../text/angle-file';
import type { Calibration } from './calibration';
import { listed, none, type Reading, type ScanFormat } from './format';
import { hdf5Setup } from './hdf5-setup';
import { roleIn } from './roles';

/** DXchange, NXtomo, and the looser files of real beamlines. Each data set is found by its name and shape, or chosen. */
export const hdf5Format: ScanFormat = {
  id: 'hdf5',
  fileName: /\.(h5|hdf5?|he5)$/i,
  isContainer: true,
  open: async (file, _, { source }) => readHdf5Scan(await Hdf5File.open(file), source.choices ?? {}),
};

/** A beamline's main file comes before the files of frames that it links to. */
export const nexusFormat: ScanFormat = { ...hdf5Format, fileName: /\.(nxs|nx5?)$/i };

const leaf = ({ path: location }: DataSet) => path.posix.basename(location);
const lengthOf = ({ shape }: DataSet) => shape.reduce((product, length) => product * length, 1);
const isList = (dataSet: DataSet) => dataSet.shape.length > 0 && Math.max(...dataSet.shape) === lengthOf(dataSet);
const best = (dataSets: readonly DataSet[], score: (dataSet: DataSet) => number): DataSet | undefined =>
  dataSets.filter((one) => score(one) > 0).sort((a, b) => score(b) - score(a))[0];

function readHdf5Scan(file: Hdf5File, chosen: Readonly<Record<string, string>>): Reading {
  const { dataSets, deadLinks } = file.list();
  const numeric = dataSets.filter(({ isNumeric }) => isNumeric);
  const images = numeric.filter((one) => [2, 3].includes(one.shape.length) && (one.shape.length === 3 || !isList(one)));
  const choices: ScanChoice[] = [];
  const pick = (key: string, title: string, candidates: readonly DataSet[], guess?: DataSet) => {
    const value = chosen[key] ?? guess?.path ?? none;
    const options = candidates.map((one) => ({ value: one.path, label: `${one.path} (${one.shape.join(' × ')})` }));
    choices.push({
      key,
      title,
      value,
      options: key === 'dataSet' ? options : [{ value: none, label: 'None' }, ...options],
    });
    const found = candidates.find((one) => one.path === path.posix.resolve('/', value));
    if (found || value === none) return found;
    throw new InputError(
      `${file.file} has no data set ${value} that fits as ${title.toLowerCase()}. Choose from: ${listed(
        options.map((one) => one.value),
        8,
      )}.`,
    );
  };

  const data = pick('dataSet', 'Projections', images, best(images, projectionScore));
  const lostFrames = [...deadLinks].find(([location]) => /\/data$/.test(location));
  if (data === undefined || (lostFrames && chosen.dataSet === undefined && leaf(data) !== 'data')) {
    if (!lostFrames)
      throw new InputError(`${file.file} holds no stack of images. Check that it is the scan's main file.`);
    throw new InputError(
      `${file.file} keeps its images in ${lostFrames[1]}, which is not in its folder. Copy that file beside it.`,
    );
  }
  const rowsFirst = (one: DataSet) => one.shape.length === 3 && /^y:theta:x$/i.test(file.attribute(one.path, 'axes'));
  const stored = hdf5Stack(file, data, rowsFirst(data));
  const frames = data.shape.length === 2 ? sinogramViews(stored) : stored;
  // A file may hold several scans. Lists from the entry of the images come first.
  const entry = `/${data.path.split('/')[1]}/`;
  const near = [...numeric].sort((a, b) => Number(b.path.startsWith(entry)) - Number(a.path.startsWith(entry)));
  const lists = near.filter((one) => isList(one) && lengthOf(one) === frames.count);
  const keySet = pick(
    'keySet',
    'Image key',
    lists,
    lists.find((one) => leaf(one) === 'image_key'),
  );
  const warnings: string[] = [];
  const { views, ...calibration } = splitByKey(frames, keySet && file.numbers(keySet.path), file.file);

  const others = near.filter((one) => one !== data && images.includes(one));
  for (const [role, key, title] of [
    ['flats', 'flatSet', 'Flats'],
    ['darks', 'darkSet', 'Darks'],
  ] as const) {
    const guess = calibration[role] ? undefined : others.find((one) => roleIn(leaf(one)) === role && lengthOf(one) > 0);
    const dataSet = pick(key, title, others, guess);
    if (dataSet === undefined) continue;
    const stack = hdf5Stack(file, dataSet, rowsFirst(dataSet));
    calibration[role] = data.shape.length === 2 ? sinogramViews(stack) : stack;
    if (role === 'flats') calibration.flatsAfter = undefined;
    if (sameSize(calibration[role], frames)) continue;
    throw new InputError(
      `${dataSet.path} in ${file.file} has ${sizeText(stack)} pixels, but the projections have ${sizeText(frames)}. Choose ${key}=none or another data set.`,
    );
  }

  const angleLists = near.filter((one) => isList(one) && [frames.count, views.length].includes(lengthOf(one)));
  const angleSet = pick('angleSet', 'Angles', angleLists, best(angleLists, angleScore));
  const misfit = numeric.find((one) => angleScore(one) === standardName);
  if (!angleSet && misfit && !chosen.angleSet) {
    warnings.push(`${misfit.path} is not used: it has ${lengthOf(misfit)} angles for ${frames.count} images.`);
  }
  const format = data.path.startsWith('/exchange')
    ? 'dxchange'
    : keySet || file.attribute(entry, 'NX_class')
      ? 'nexus'
      : 'hdf5';
  if (format === 'hdf5' && !chosen.dataSet)
    warnings.push(`${data.path} is taken for the projections, as [view][row][column].`);
  if (angleSet && !chosen.angleSet && angleScore(angleSet) < standardName)
    warnings.push(`${angleSet.path} is taken for the angles.`);
  return {
    format,
    setup: hdf5Setup(file, near, warnings),
    defaults: {},
    projections: views.length === frames.count ? frames : pickImages(frames, views),
    ...calibration,
    angles: angleSet && readAngleSet(file, angleSet, views, warnings),
    warnings,
    choices,
  };
}

function projectionScore(dataSet: DataSet): number {
  if (dataSet.path === '/exchange/data') return Number.MAX_VALUE;
  if (roleIn(leaf(dataSet))) return 0;
  return lengthOf(dataSet) * (leaf(dataSet) === 'data' ? 2 : 1) * (dataSet.shape.length === 3 ? 1000 : 1);
}

const standardName = 3;

/** A measured angle is better than the one that was asked for. */
function angleScore({ path: location }: DataSet): number {
  if (/\/(theta|rotation_angle)$/.test(location)) return standardName;
  if (!/theta|angle|omega|(?<![a-z])(rot|phi)/i.test(location)) return 0;
  return /(set|demand|min|max|index|indices)$/i.test(location) ? 1 : 2;
}

function readAngleSet(file: Hdf5File, dataSet: DataSet, views: readonly number[], warnings: string[]): number[] {
  const stored = file.numbers(dataSet.path);
  const ofViews = stored.length === views.length ? stored : views.map((frame) => stored[frame]);
  const angles = toDegrees(ofViews, file.attribute(dataSet.path, 'units'), file.file);
  warnings.push(...angles.warnings);
  return angles.degrees;
}

/** NXtomo's `image_key`: 0 is a projection, 1 a flat, 2 a dark, and anything else is skipped. */
function splitByKey(
  frames: ImageStack,
  keys: number[] | undefined,
  file: string,
): Calibration & Record<'views', number[]> {
  const all = Array.from({ length: frames.count }, (_, frame) => frame);
  if (keys === undefined) return { views: all };
  const [views, flats, darks] = [0, 1, 2].map((key) => all.filter((frame) => keys[frame] === key));
  if (views.length === 0)
    throw new InputError(`The image key of ${file} marks no frame as a projection. Choose keySet=none.`);
  const stackOf = (some: number[]) => (some.length > 0 ? pickImages(frames, some) : undefined);
  const after = flats.filter((frame) => frame > views[views.length - 1]);
  const isSplit = after.length < flats.length;
  return {
    views,
    flats: stackOf(isSplit ? flats.slice(0, flats.length - after.length) : flats),
    flatsAfter: isSplit ? stackOf(after) : undefined,
    darks: stackOf(darks),
  };
}
