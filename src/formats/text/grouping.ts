// Takes the marks that group thousands out of a table. All its cells together must show that they do not mark decimals.
import { InputError } from '../../model/errors';
import { quoted } from './decimal';

const quotedWithComma = /"([+\-−]?[\d.]*,[\d.,]+(?:e[+-]?\d+)?)"/gi;
const groupedByCommas = /^[+\-−]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;
const groupedByPoints = /^[+\-−]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/;

const ambiguous = (file: string, cell: string): InputError =>
  new InputError(
    `In ${file}, ${quoted(cell)} may have decimals or thousands. Save it with decimal points, and without grouping.`,
  );

/** For a table that commas part, where a comma between quotes marks decimals or groups thousands. */
export function withoutQuotedCommas(text: string, file: string): string {
  const cells = Array.from(text.matchAll(quotedWithComma), ([, cell]) => cell);
  if (cells.length === 0) return text;
  const isGrouped = cells.every((cell) => groupedByCommas.test(cell));
  if (isGrouped && !cells.some((cell) => /,.*[,.]/.test(cell))) throw ambiguous(file, cells[0]);
  return text.replace(quotedWithComma, (_, cell: string) =>
    isGrouped ? cell.replaceAll(',', '') : cell.replaceAll('.', '').replace(',', '.'),
  );
}

/** For a table that commas do not part, where points may group thousands. `rows` are its lines of numbers. */
export function withoutGroupingPoints(text: string, rows: readonly string[], file: string): string {
  const cells = rows.flatMap((row) => row.split(/[;\s"]+/));
  const pointed = cells.filter((cell) => cell.includes('.'));
  if (pointed.length === 0 || !pointed.every((cell) => groupedByPoints.test(cell))) return text;
  if (cells.some((cell) => /\d,\d|\..*\./.test(cell))) return text.replaceAll('.', '');
  // Three fixed decimals would show on the whole numbers too.
  if (rows[0].includes(';') && cells.some((cell) => /^\d{1,3}$/.test(cell))) throw ambiguous(file, pointed[0]);
  return text;
}
