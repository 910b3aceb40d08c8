import path from 'node:path';
import { imageKindOf } from '../images/open-image';
import { type Folder, foldName, stemOf } from '../io/folder';

export interface NumberedFile {
  readonly path: string;
  readonly number: number;
  /** The number as it is written in the name. */
  readonly digits: string;
}

/** Image files whose names differ by a number, in its order. A file with no such neighbours is a series of one. */
export interface Series {
  /** The name with `#` for the number, such as `proj_#.tif`. */
  readonly pattern: string;
  readonly files: readonly NumberedFile[];
}

/** A minus is a sign only where a separator stands before it, as in `tilt_-60`. */
const numberInName = /((?:(?<=^|[_ ])-)?\d+(?:\.\d+)?)/;

interface Name {
  readonly file: string;
  /** Text and numbers in turn, so the numbers are at the odd indices. */
  readonly pieces: readonly string[];
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Sorts the images of a folder into series, the longest first. Copies and previews fall out by their names. */
export function findSeries(folder: Folder): Series[] {
  const described = new Set(folder.files.filter((file) => /\.mhd$/i.test(file)).map(stemOf));
  const images = folder.files.filter(
    (file) => imageKindOf(file) && !(imageKindOf(file) === 'raw' && described.has(stemOf(file))),
  );
  const names = images.map((file) => ({ file, pieces: stemOf(file).split(numberInName) }));
  const template = ({ file, pieces }: Name) =>
    foldName([imageKindOf(file), ...pieces.filter((_, index) => index % 2 === 0)].join('/'));
  return groupBy(names, template)
    .flatMap((alike) => splitAlike(folder, alike))
    .sort((a, b) => b.files.length - a.files.length);
}

/**
 * Among names with several numbers, the one that takes the most values counts the images.
 * Another that changes as often is an angle or a time; one that changes seldom tells two series apart.
 */
function splitAlike(folder: Folder, alike: readonly Name[]): Series[] {
  const slots = alike[0].pieces.flatMap((_, index) => (index % 2 === 1 ? [index] : []));
  if (slots.length === 0 || alike.length === 1) {
    return alike.map(({ file, pieces }) => {
      const digits = pieces[pieces.length - 2] ?? '';
      return { pattern: file, files: [{ path: path.join(folder.path, file), number: Number(digits), digits }] };
    });
  }
  const variety = new Map(slots.map((slot) => [slot, new Set(alike.map(({ pieces }) => pieces[slot])).size]));
  const varietyOf = (slot: number) => variety.get(slot) ?? 0;
  const counter = slots.reduce((best, slot) => (varietyOf(slot) > varietyOf(best) ? slot : best));
  const labels = slots.filter((slot) => slot !== counter && varietyOf(slot) <= Math.max(2, varietyOf(counter) / 4));
  return groupBy(alike, ({ pieces }) => labels.map((slot) => pieces[slot]).join()).map((names) => ({
    pattern:
      names[0].pieces.map((piece, index) => (index % 2 === 0 || labels.includes(index) ? piece : '#')).join('') +
      path.extname(names[0].file),
    files: inOrder(names.map(({ file, pieces }) => numbered(folder, file, pieces[counter]))),
  }));
}

const numbered = (folder: Folder, file: string, digits: string): NumberedFile => ({
  path: path.join(folder.path, file),
  number: Number(digits),
  digits,
});

/** Sorted by value. Of two files with one number, the one that is written as most are stays. */
function inOrder(files: readonly NumberedFile[]): NumberedFile[] {
  const style = (file: NumberedFile) => `${file.digits.length}${path.extname(file.path)}`;
  const byStyle = groupBy(files, style).sort((a, b) => b.length - a.length);
  return groupBy(byStyle.flat(), (file) => String(file.number))
    .map(([usual]) => usual)
    .sort((a, b) => a.number - b.number);
}

/** The images named by exactly this prefix and a number, of so many digits if that is given. */
export function seriesNamed(folder: Folder, prefix: string, digitCount?: number): NumberedFile[] {
  const start = foldName(prefix);
  const files = folder.files.filter(imageKindOf).flatMap((file) => {
    const stem = foldName(stemOf(file));
    const digits = stem.slice(start.length);
    const fits = stem.startsWith(start) && /^\d+$/.test(digits) && digits.length === (digitCount ?? digits.length);
    return fits ? [numbered(folder, file, digits)] : [];
  });
  // Previews of another kind may carry the same names.
  const kinds = groupBy(files, (file) => String(imageKindOf(file.path)));
  const isPreview = (kind: NumberedFile[]) => Number(imageKindOf(kind[0].path) === 'png');
  return inOrder(kinds.sort((a, b) => isPreview(a) - isPreview(b) || b.length - a.length)[0] ?? []);
}

/** The name that the file with another number would have. */
export function nameWithNumber(file: NumberedFile, number: number, padded: boolean): string {
  const { name, ext } = path.parse(file.path);
  const at = name.lastIndexOf(file.digits);
  const digits = String(Number(number.toPrecision(12))).padStart(padded ? file.digits.length : 0, '0');
  return name.slice(0, at) + digits + name.slice(at + file.digits.length) + ext;
}

export const isPadded = (files: readonly NumberedFile[]): boolean => files.some(({ digits }) => /^0\d/.test(digits));

/** The place of each file in the series as it was taken, judged by the usual step between numbers, and the gaps. */
export function placesIn(files: readonly NumberedFile[]): { places: number[]; missing: string[] } {
  const steps = files.slice(1).map((file, index) => file.number - files[index].number);
  const usual = [...steps].sort((a, b) => a - b)[(steps.length - 1) >> 1];
  const padded = isPadded(files);
  const places = [0];
  const missing: string[] = [];
  steps.forEach((step, index) => {
    const strides = Math.max(1, Math.round(step / usual));
    places.push(places[index] + strides);
    const nameAt = (stride: number) => nameWithNumber(files[index], files[index].number + stride * usual, padded);
    if (strides > 1) missing.push(strides === 2 ? nameAt(1) : `${nameAt(1)} to ${nameAt(strides - 1)}`);
  });
  return { places, missing };
}
