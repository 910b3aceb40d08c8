import path from 'node:path';
import { InputError } from '../../model/errors';
import { openFileSeries } from '../images/file-series';
import { imageKindOf, openImageFile } from '../images/open-image';
import { pickImages } from '../images/stack';
import { type Folder, listFolder } from '../io/folder';
import { damagedFile } from '../io/header-reader';
import { findSeries, placesIn, type Series } from '../scans/series';
import { millimetresIn } from '../volumes/placement';
import { numberedChannels, type StoredVolume } from '../volumes/stored-volume';
import { type Directory, tags } from './directory';
import { openTiff } from './tiff-file';

const centimetreCode = 3;

/** The numbered TIFF or PNG files of a folder, the longest series first. */
export const sliceSeriesIn = (folder: Folder): Series[] =>
  findSeries(folder).filter(({ files }) => ['tiff', 'png'].includes(imageKindOf(files[0].path) ?? ''));

/** The pages of a file, or the whole series that a single image is part of. */
export async function readTiffVolume(file: string): Promise<StoredVolume> {
  const images = await openImageFile(file);
  const series = images.count === 1 ? sliceSeriesIn(await listFolder(path.dirname(file))) : [];
  const own = series.find(
    ({ files }) => files.length > 1 && files.some((one) => path.resolve(one.path) === path.resolve(file)),
  );
  const { description, ...calibration } = await describe(file);
  const warnings = [...(images.warnings ?? []), ...calibration.warnings];
  // A one-page export is whole by itself, whatever its neighbours are called.
  if (own && !/^tomodesk=/m.test(description)) {
    const stack = await readTiffStack(own);
    return {
      ...stack,
      warnings: [...(stack.warnings ?? []), `All ${own.files.length} files ${own.pattern} are read as slices.`],
    };
  }
  const [channelCount, frames] = ['channels', 'frames'].map((key) => Number(imageJField(description, key) ?? 1));
  const isHyperstack = imageJField(description, 'slices') !== undefined || channelCount > 1;
  const layers = isHyperstack && images.count > 1 ? { frames, channels: numberedChannels(channelCount) } : undefined;
  const depth = images.count / (layers ? frames * channelCount : 1);
  if (!Number.isInteger(depth) || depth < 1) throw damagedFile(file, 'its pages do not fill its channels and frames');
  // ImageJ stores the channels of a slice together.
  const pages = Array.from({ length: images.count }, (_, index) => {
    const [layer, slice] = [Math.floor(index / depth), index % depth];
    return layers ? (Math.floor(layer / channelCount) * depth + slice) * channelCount + (layer % channelCount) : index;
  });
  const axisCount = images.count === 1 ? 2 : 3;
  return { ...calibration, ...layers, format: 'tiff', slices: pickImages(images, pages), axisCount, warnings };
}

export async function readTiffStack({ files }: Series): Promise<StoredVolume> {
  const { missing } = placesIn(files);
  if (missing.length > 0) {
    throw new InputError(
      `${path.dirname(files[0].path)} lacks the slices ${missing.slice(0, 3).join(', ')}. Copy them there.`,
    );
  }
  const slices = await openFileSeries(files.map((file) => file.path));
  const { spacing, note, warnings } = await describe(files[0].path);
  return { format: 'tiff-stack', slices, spacing, note, warnings: [...(slices.warnings ?? []), ...warnings] };
}

const imageJField = (description: string, key: string) => new RegExp(`^${key}=(.*)`, 'm').exec(description)?.[1];

async function describe(file: string) {
  const directory = imageKindOf(file) === 'tiff' ? (await openTiff(file)).directory : undefined;
  const description = (await directory?.text(tags.description))?.replaceAll('\0', '') ?? '';
  const note = imageJField(description, 'tomodesk(?:-slice)?');
  const spacing = directory && (omeSpacing(description) ?? (await tagSpacing(directory, description)));
  const isCalibrated = !note && imageJField(description, 'cf') !== undefined;
  const warnings = [
    ...(isCalibrated ? [`ImageJ's calibration of the values in ${file} is not used.`] : []),
    ...(spacing?.length === 2
      ? [`${file} does not state the distance between slices. The pixel's width is taken.`]
      : []),
    ...(/<Pixels [^>]*Size[CT]="(?!1")/.test(description)
      ? [`The channels and frames of ${file} are read as slices.`]
      : []),
  ];
  return { description, note, spacing, warnings };
}

/** Dots per inch are a printer's setting, and are not taken for a voxel size. */
async function tagSpacing(directory: Directory, description: string): Promise<number[] | undefined> {
  const isMetric = (await directory.number(tags.resolutionUnit, 0)) === centimetreCode;
  const unit = millimetresIn(imageJField(description, 'unit') ?? (isMetric ? 'cm' : undefined));
  const densities = [await directory.number(tags.xResolution, 0), await directory.number(tags.yResolution, 0)];
  if (!unit || !densities.every((density) => density > 0 && Number.isFinite(density))) return undefined;
  const between = Math.abs(Number(imageJField(description, 'spacing')));
  return [...densities.map((density) => unit / density), ...(between > 0 ? [between * unit] : [])];
}

function omeSpacing(description: string): number[] | undefined {
  const attribute = (name: string) => new RegExp(`PhysicalSize${name}="([^"]*)"`).exec(description)?.[1];
  const unitOf = (axis: string) => millimetresIn(Buffer.from(attribute(`${axis}Unit`) ?? 'um', 'latin1').toString());
  const [x, y, z] = [...'XYZ'].map((axis) => Number(attribute(axis)) * (unitOf(axis) ?? 0));
  return x > 0 && y > 0 ? [x, y, ...(z > 0 ? [z] : [])] : undefined;
}
