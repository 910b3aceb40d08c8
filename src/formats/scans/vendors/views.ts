import path from 'node:path';
import { InputError } from '../../../model/errors';
import type { ProjectionScan } from '../../../model/scan';
import { openFileSeries } from '../../images/file-series';
import { imageKindOf } from '../../images/open-image';
import { uint16Layout } from '../../images/raw';
import { absentStack, checkStackSize, type ImageSize, sameSize, sizeText } from '../../images/stack';
import type { Folder } from '../../io/folder';
import { listed } from '../format';
import { roleOf } from '../roles';
import { findSeries, isPadded, type NumberedFile, nameWithNumber, seriesNamed } from '../series';

/** The views that a scanner's metadata promises. */
export interface Promised {
  readonly metadata: string;
  /** The number of images that must be there. */
  readonly count: number;
  /** One for each, and perhaps one more for a closing repeat, which is used if it is there. */
  readonly angles: readonly number[];
  readonly shifts?: ProjectionScan['shifts'];
  /** Absent where only the images tell it. */
  readonly size?: ImageSize;
  /** The images may have another size without their pixels having one: they were cropped or joined. */
  readonly sizeMayDiffer?: boolean;
  /** The number in the name of the first image, where the vendor always starts with the same. */
  readonly firstNumber?: number;
}

export type Views = Pick<ProjectionScan, 'projections' | 'angles' | 'shifts' | 'places'>;

/** A scan still reconstructs well without this share of its views. Beyond it, the copy is taken as unfinished. */
const tolerableLoss = 0.05;

/** Gives each image its angle by the number in its name, so that a missing one moves no other. */
export async function matchViews(
  promised: Promised,
  files: readonly NumberedFile[],
  warnings: string[],
): Promise<Views> {
  const { metadata, count, angles, shifts, size } = promised;
  checkStackSize(metadata, { count, rows: 1, columns: 1, ...size });
  if (!angles.every(Number.isFinite))
    throw new InputError(`${metadata} gives angles beyond all bounds. Export it again.`);
  const unusable = (fault: string, known = size): Views => {
    if (known === undefined) throw new InputError(fault);
    warnings.unshift(fault);
    return {
      projections: absentStack({ ...known, count }, fault),
      angles: angles.slice(0, count),
      shifts: shifts?.slice(0, count),
    };
  };
  if (files.length === 0) return unusable(`The images of ${metadata} are missing. Copy them into its folder.`);

  const first = firstNumberOf(promised, files);
  const used = files.filter(
    ({ number }) => Number.isInteger(number) && number >= first && number - first < angles.length,
  );
  const places = used.map(({ number }) => number - first);
  const present = new Set(places);
  const padded = isPadded(files);
  const missing = Array.from({ length: count }, (_, place) => place)
    .filter((place) => !present.has(place))
    .map((place) => nameWithNumber(files[0], first + place, padded));
  if (used.length === 0 || missing.length > Math.max(1, tolerableLoss * count)) {
    const fault = `${metadata} lists ${count} views, but ${missing.length} are missing: ${listed(missing)}. Check that the copy finished.`;
    return unusable(fault);
  }
  if (missing.length > 0)
    warnings.push(`Missing from the series: ${listed(missing)}. The other views keep their angles.`);
  const kept = new Set(used);
  const extra = files.filter((file) => !kept.has(file)).map((file) => path.basename(file.path));
  if (extra.length > 0)
    warnings.push(`${path.basename(metadata)} gives no angle for ${listed(extra)}, so that is left out.`);

  const projections = await openFileSeries(
    used.map((file) => file.path),
    size && uint16Layout(size),
  );
  warnings.push(...(projections.warnings ?? []));
  if (size && !sameSize(projections, size)) {
    const difference = `${metadata} gives ${sizeText(size)} pixels, but its images have ${sizeText(projections)}.`;
    if (!promised.sizeMayDiffer)
      throw new InputError(`${difference} If they were binned or cropped, open them with --choose format=images.`);
    warnings.push(`${difference} The images are trusted, with the same pixel size and middle.`);
  }
  return {
    projections,
    angles: places.map((place) => angles[place]),
    shifts: shifts && places.map((place) => shifts[Math.min(place, shifts.length - 1)]),
    places: missing.length > 0 ? places : undefined,
  };
}

function firstNumberOf({ firstNumber, count }: Promised, files: readonly NumberedFile[]): number {
  const [lowest, highest] = [files[0].number, files[files.length - 1].number];
  if (firstNumber === undefined)
    return highest - lowest + 1 >= count ? lowest : Math.min(lowest, highest < count ? 0 : 1);
  // Renumbered files start elsewhere, and are then all there.
  const isRenumbered = lowest < firstNumber ? files.length <= count + 1 : highest - firstNumber > count;
  return isRenumbered && highest - lowest + 1 >= count ? lowest : firstNumber;
}

/** The images with the vendor's prefix. If they were renamed: the one series that is about as long as it should be. */
export function findViewFiles(
  folder: Folder,
  prefix: string,
  count: number,
  warnings: string[],
): readonly NumberedFile[] {
  const named = seriesNamed(folder, prefix);
  if (named.length > 0) return named;
  const fitting = findSeries(folder).filter(({ files }) => Math.abs(files.length - count) <= 1 + tolerableLoss * count);
  if (fitting.length !== 1) return [];
  warnings.push(`No images are named ${prefix}…, so ${fitting[0].pattern} is taken.`);
  return fitting[0].files;
}

/** The longest series that is not flats, darks or previews, for vendors whose names follow no known rule. */
export function longestSeries(folder: Folder): readonly NumberedFile[] {
  const series = findSeries(folder).filter(({ pattern }) => ['tiff', 'raw'].includes(imageKindOf(pattern) ?? ''));
  const longest = series.find((one) => !roleOf(one) && one.files.length > 1) ?? series[0];
  return longest && longest.files.length > 1 ? longest.files : [];
}

/** `count` angles and one more, for a closing repeat. */
export const evenAngles = (count: number, step: number, first = 0): number[] =>
  Array.from({ length: count + 1 }, (_, view) => first + step * view);
