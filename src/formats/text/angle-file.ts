import { basename } from 'node:path';
import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { readText } from './decode';
import { type NumberTable, parseTable } from './table';

/** A first column of file names, and its heading. */
const imageName = /^"?([^\t;,\n]{0,255}\.(tiff?|png|fits|raw)|file ?(name)?)"?[\t;, ]+/gim;

export interface Angles {
  readonly degrees: number[];
  readonly warnings: string[];
}

/** Reads angles from text: one column, one line, or a table with or without a header. `unit` is for files that have only one. */
export async function readAngles(path: string, unit?: string): Promise<Angles> {
  const { header, rows } = parseTable((await readText(path)).replace(imageName, ''), path);
  if (rows.length === 0 || rows[0].length === 0) {
    throw new InputError(`${path} holds no angles. Give a text file with one angle on each line.`);
  }
  if (rows.length === 1) return toDegrees(rows[0], unit ?? header.join(' '), path);
  if (rows[0].length === 1 && /^"?(view|index|image|proj(ection)?|n[or]\.?|number)"?$/i.test(header[0] ?? '')) {
    throw new InputError(`${path} has only the column ${header[0]}, and no angles. Export it again.`);
  }
  const column = angleColumn({ header, rows });
  const label = header.length === rows[0].length ? header[column.index] : header.join(' ');
  const angles = toDegrees(
    rows.map((row) => row[column.index]),
    unit ?? label,
    path,
  );
  if (column.isGuess) angles.warnings.push(`Column ${column.index + 1} of ${basename(path)} is taken for the angles.`);
  return angles;
}

/** The angles of a text file, in degrees. `warn` hears what was guessed. */
export async function readAngleFile(path: string, warn?: (warning: string) => void): Promise<number[]> {
  const { degrees, warnings } = await readAngles(path);
  for (const warning of warnings) warn?.(warning);
  return degrees;
}

function angleColumn({ header, rows }: NumberTable): { index: number; isGuess: boolean } {
  const width = rows[0].length;
  if (width === 1) return { index: 0, isGuess: false };
  const named =
    header.length === width ? header.findIndex((name) => /angle|winkel|theta|tilt|rot|deg/i.test(name)) : -1;
  if (named >= 0) return { index: named, isGuess: false };
  const countsRows = rows.every(([first], row) => Number.isInteger(first) && first === rows[0][0] + row);
  return { index: countsRows ? 1 : 0, isGuess: !countsRows || width > 2 };
}

/** Two turns in radians. No scan covers so few degrees. */
const largestRadians = 4 * Math.PI + 0.1;

/** Converts angles by the unit that `label` names. Without one, small fractional angles are radians. */
export function toDegrees(values: readonly number[], label: string, file: string): Angles {
  if (values.length > limits.views + 1) {
    throw new InputError(`${file} has ${values.length} angles, and a scan may have ${limits.views}. Check the file.`);
  }
  const faulty = values.findIndex((value) => !(Math.abs(value) < 1e9));
  if (faulty >= 0) throw new InputError(`Angle ${faulty + 1} in ${file} is ${values[faulty]}. Give the angles anew.`);
  const asRadians = () => values.map((value) => (value * 180) / Math.PI);
  if (/(?<![a-z])rad(s|ians?)?(?![a-z])/i.test(label)) return { degrees: asRadians(), warnings: [] };
  const areSmall = values.every((value) => Math.abs(value) <= largestRadians) && !values.every(Number.isInteger);
  if (/deg|°/i.test(label) || !areSmall || values.length < 3) return { degrees: [...values], warnings: [] };
  const warning = `The angles in ${basename(file)} state no unit and are all small, so they are taken as radians.`;
  return { degrees: asRadians(), warnings: [warning] };
}
