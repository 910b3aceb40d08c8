import { InputError } from '../../model/errors';
import type { StoredArray } from '../../model/scan';
import { quoted } from './decimal';
import { readText } from './decode';
import { parseTable, startsWithNumber } from './table';

interface CsvOptions {
  /** The table must have one column. */
  readonly isList?: boolean;
  /** Cells such as `NaN` or a spreadsheet's `#N/A` are read as NaN, and not refused. */
  readonly hasGaps?: boolean;
}

/** What Excel and Calc leave in a cell without a value, in English and German. */
const spreadsheetGap = /#(N\/A|NV|DIV\/0!|VALUE!|WERT!|NUM!|ZAHL!)/g;
const quotedWithComma = /"([+\-−]?[\d.]*,[\d.,]+(?:e[+-]?\d+)?)"/gi;
const oneCell = /^\s*[+\-−]?(\d+(,\d+)?(e[+-]?\d+)?|nan|inf)\s*$/i;
const groupedByCommas = /^[+\-−]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;

/** A table as an array of [row][column], or of one axis if it has one column. */
export async function openCsvArray(file: string, { isList, hasGaps }: CsvOptions = {}): Promise<StoredArray> {
  const text = (await readText(file)).replace(spreadsheetGap, 'NaN');
  const arrayOf = (table: string): StoredArray => {
    const { rows } = parseTable(table, file, { hasGaps });
    if (rows.length === 0) throw new InputError(`${file} holds no numbers. Check that the copy finished.`);
    const shape = rows[0].length === 1 ? [rows.length] : [rows.length, rows[0].length];
    return { file, shape, read: async () => Float64Array.from(rows.flat()) };
  };
  const lines = text.split('\n').filter((line) => startsWithNumber.test(line));
  // In a table of several columns, only a semicolon, a tab or quotes free the comma to mark decimals.
  if (isList || lines.some((line) => /[;\t]/.test(line))) return arrayOf(text);
  const asColumns = () => arrayOf(withoutQuotedCommas(text, file).replaceAll(',', ', '));
  if (!lines.every((line) => oneCell.test(line))) return asColumns();
  if (!lines.every((line) => line.includes(','))) return arrayOf(text);
  return { ...asColumns(), asList: () => arrayOf(text) };
}

/** A comma between quotes marks decimals or groups thousands. All such cells together must show which. */
function withoutQuotedCommas(text: string, file: string): string {
  const cells = Array.from(text.matchAll(quotedWithComma), ([, cell]) => cell);
  if (cells.length === 0) return text;
  const isGrouped = cells.every((cell) => groupedByCommas.test(cell));
  if (isGrouped && !cells.some((cell) => /,.*[,.]/.test(cell))) {
    throw new InputError(
      `In ${file} the comma of ${quoted(cells[0])} may mark decimals or thousands. Save it with decimal points, and without grouping.`,
    );
  }
  return text.replace(quotedWithComma, (_, cell: string) =>
    isGrouped ? cell.replaceAll(',', '') : cell.replaceAll('.', '').replace(',', '.'),
  );
}
