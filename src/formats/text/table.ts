import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { parseDecimal, quoted } from './decimal';

/** Rows of numbers, and the line of text above them. */
export interface NumberTable {
  /** The cells of the last line before the numbers. */
  readonly header: readonly string[];
  readonly rows: readonly (readonly number[])[];
}

export const startsWithNumber = /^["'[\s]*[+\-−]?([.,]?\d|nan\b|inf\b)/i;
const gap = /^[+-]?(nan|inf)$/i;

/**
 * Reads a table whose cells are parted by tabs, semicolons, spaces or commas, with decimal points or commas.
 *
 * A line of text inside the table is a fault, because skipping it would move every later row. With `hasGaps`, the
 * cells `nan` and `inf` are read as NaN.
 */
export function parseTable(text: string, file: string, { hasGaps = false } = {}): NumberTable {
  const lines = text.split('\n').map((line) => line.trim());
  const body: number[] = [];
  let headerLine = '';
  lines.forEach((line, index) => {
    if (startsWithNumber.test(line)) body.push(index);
    else if (!/[\p{L}\d]/u.test(line)) return;
    else if (body.length === 0) headerLine = line.replace(/^[#;%]\s*/, '');
    else if (!/^[#;%]/.test(line)) throw notANumber(file, index, line);
  });
  if (body.length > limits.views + 1) {
    throw new InputError(`${file} has ${body.length} rows, and a scan may have ${limits.views} views. Check the file.`);
  }
  const cleaned = body.map((index) => lines[index].replace(/["'[\]°]|:(?=\s)/g, '').trim());
  const separator = commaParts(cleaned, headerLine, file) ? /[\s;,]+/ : /,?[\s;]+|,$/;
  const cells = cleaned.map((line) => cellsOf(line, separator));
  const remarks = remarksStart(cells);
  const rows = cells.map((line, row) =>
    line.slice(0, remarks).map((cell) => {
      const value = hasGaps && gap.test(cell) ? Number.NaN : parseDecimal(cell);
      if (value === undefined) throw notANumber(file, body[row], cell);
      return value;
    }),
  );
  const uneven = rows.findIndex((row) => row.length !== rows[0].length);
  if (uneven >= 0) {
    throw new InputError(
      `Line ${body[uneven] + 1} of ${file} has ${rows[uneven].length} numbers, and the first row has ${rows[0].length}. Check that the file is whole.`,
    );
  }
  const header = cellsOf(headerLine, /[\t;,]/.test(headerLine) ? /[\t;,]+/ : /\s+(?![([])/);
  return { header: header.slice(0, remarks), rows };
}

/** The first column that has words, and nowhere a number. It and what follows are remarks. */
function remarksStart(cells: readonly string[][]): number | undefined {
  if (cells.length < 2) return undefined;
  const isWord = (cell: string) => /^\p{L}/u.test(cell) && !/^(nan|inf)/i.test(cell);
  const column = cells.find((row) => row.some(isWord))?.findIndex(isWord) ?? 0;
  return column > 0 && cells.every((row) => parseDecimal(row[column] ?? '') === undefined) ? column : undefined;
}

const cellsOf = (line: string, separator: RegExp): string[] =>
  line
    .split(separator)
    .map((cell) => cell.trim())
    .filter((cell) => cell !== '');

const notANumber = (file: string, line: number, text: string): InputError =>
  new InputError(`Line ${line + 1} of ${file} has ${quoted(text)} where a number is needed. Correct that line.`);

/** Whether a comma between two digits parts two cells, rather than marks decimals. */
function commaParts(lines: readonly string[], header: string, file: string): boolean {
  if (lines.length === 0 || lines.some((line) => line.includes('.'))) return true;
  if (lines.some((line) => /[\s;]|,$/.test(line))) return false;
  const cells = lines.map((line) => line.split(','));
  if (cells.some((row) => row.length > 2)) return true;
  if (cells.some((row) => row.length < 2)) return false;
  if (header.includes(',')) return true;
  // Each line is "a,b": a decimal number, unless a counts the rows and b could be an angle.
  const counts = cells.every(([first], row) => Number(first) === Number(cells[0][0]) + row);
  const fractions = cells.map(([, second]) => second);
  if (fractions.some((digits) => digits.startsWith('-'))) return true;
  if (!counts || fractions.some((digits) => /^0\d/.test(digits)) || new Set(fractions).size === 1) return false;
  const rises = fractions.every((digits, row) => row === 0 || Number(digits) > Number(fractions[row - 1]));
  if (rises && fractions[0].length < fractions[fractions.length - 1].length) return true;
  throw ambiguousCommas(file);
}

const ambiguousCommas = (file: string): InputError =>
  new InputError(`In ${file} a comma may mark decimals or part two columns. Save it with decimal points.`);
