import { InputError } from '../../model/errors';
import type { StoredArray } from '../../model/scan';
import { readText } from './decode';
import { parseTable } from './table';

/** A table as an array of [row][column], or of one axis if it has one column. `isList` says that it must. */
export async function openCsvArray(file: string, isList = false): Promise<StoredArray> {
  const text = await readText(file);
  // In a table of several columns, only a semicolon or a tab frees the comma to mark decimals.
  const { rows } = parseTable(isList || /[;\t]/.test(text) ? text : text.replaceAll(',', ', '), file);
  if (rows.length === 0) throw new InputError(`${file} holds no numbers. Check that the copy finished.`);
  const shape = rows[0].length === 1 ? [rows.length] : [rows.length, rows[0].length];
  return { file, shape, read: async () => Float64Array.from(rows.flat()) };
}
