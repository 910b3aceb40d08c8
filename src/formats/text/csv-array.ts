import { InputError } from '../../model/errors';
import type { StoredArray } from '../../model/scan';
import { parseDecimal, quoted } from './decimal';
import { readText } from './decode';
import { withoutGroupingPoints, withoutQuotedCommas } from './grouping';
import { parseTable, startsWithNumber } from './table';

interface CsvOptions {
  /** The table must have one column. */
  readonly isList?: boolean;
  /** Cells such as `NaN` or a spreadsheet's `#N/A` are read as NaN, and not refused. */
  readonly hasGaps?: boolean;
}

/** What people, R, and Excel in English and German leave in a cell without a value. */
const missingValue = /(?<=^|[;,\t"])(#?N\/A|NA|#NV|#DIV\/0!|#(VALUE|WERT|NUM|ZAHL)!)(?=$|[;,\t"])/gim;
const oneCell = /^\s*[+\-−]?((\d+|\d{1,3}(\.\d{3})+(?=,))(,\d+)?(e[+-]?\d+)?|nan|inf)\s*$/i;

/** A table as an array of [row][column], or of one axis if it has one column. */
export async function openCsvArray(file: string, { isList, hasGaps }: CsvOptions = {}): Promise<StoredArray> {
  const text = (await readText(file)).normalize('NFKC').replace(missingValue, 'NaN');
  const body = text.split('\n').filter((line) => startsWithNumber.test(line));
  const arrayOf = (table: string): StoredArray => {
    const { rows } = parseTable(table, file, { hasGaps });
    if (rows.length === 0) throw new InputError(`${file} holds no numbers. Check that the copy finished.`);
    checkHeader(table.split('\n'), rows[0].length, file);
    const shape = rows[0].length === 1 ? [rows.length] : [rows.length, rows[0].length];
    return { file, shape, read: async () => Float64Array.from(rows.flat()) };
  };
  const withDecimalCommas = () => arrayOf(withoutGroupingPoints(text, body, file));
  const withPartingCommas = () => arrayOf(withoutQuotedCommas(text, file).replaceAll(',', ', '));
  // In a table of several columns, only a semicolon, a tab or quotes free the comma to mark decimals.
  if (isList) return arrayOf(text);
  if (body.some((line) => /[;\t]/.test(line))) return withDecimalCommas();
  if (!body.every((line) => oneCell.test(line))) return withPartingCommas();
  if (!body.every((line) => line.includes(','))) return withDecimalCommas();
  return { ...withPartingCommas(), asList: withDecimalCommas };
}

/** A first row whose first cell is spoilt would pass for a header, and be lost. */
function checkHeader(lines: readonly string[], columns: number, file: string): void {
  const index = lines.findIndex((line) => startsWithNumber.test(line)) - 1;
  const [first, ...others] = (lines[index] ?? '').split(/[;\t]/.test(lines[index]) ? /[;\t]/ : ',');
  const isNumber = (cell: string) => parseDecimal(cell) !== undefined;
  if (columns > 1 && others.length === columns - 1 && others.every(isNumber))
    throw new InputError(
      `Line ${index + 1} of ${file} has ${quoted(first)} before its numbers. Correct that cell, or remove the line if it is a header.`,
    );
}
