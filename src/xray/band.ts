import { lengthOf, overlapOf, type Range, wholeRange } from '../model/range';
import type { Pair } from './geometry';

/** Some whole rows of one view, as [row][column]. */
export interface Band {
  readonly values: Float32Array;
  readonly columns: number;
  /** Which rows of the view they are. */
  readonly rows: Range;
}

/** The range with a margin on both sides, as far as the view has rows. */
export function widenRows(rows: Range, margin: number, rowCount: number): Range {
  return overlapOf({ first: rows.first - margin, end: rows.end + margin }, wholeRange(rowCount));
}

/** Some of a band's rows, without a copy. */
export function cropBand(band: Band, rows: Range): Band {
  const start = (rows.first - band.rows.first) * band.columns;
  return { ...band, rows, values: band.values.subarray(start, start + lengthOf(rows) * band.columns) };
}

/** The rows that average into the given binned ones. */
export const rowsBeforeBinning = (rows: Range, down: number): Range => ({
  first: rows.first * down,
  end: rows.end * down,
});

/** The means of blocks of pixels. The band must start and end on a block; columns left over at the end are dropped. */
export function binBand(band: Band, [across, down]: Pair): Band {
  if (across === 1 && down === 1) return band;
  const columns = Math.floor(band.columns / across);
  const rows = { first: band.rows.first / down, end: band.rows.end / down };
  const values = new Float32Array(columns * lengthOf(rows));
  const source = band.values;
  const share = 1 / (across * down);
  for (let row = 0; row < lengthOf(band.rows); row++) {
    const target = Math.floor(row / down) * columns;
    for (let column = 0, index = row * band.columns; column < columns; column++) {
      let sum = 0;
      for (const end = index + across; index < end; index++) sum += source[index];
      values[target + column] += sum * share;
    }
  }
  return { values, columns, rows };
}

/** The mean of a band's rows. */
export function meanRow(band: Band): Float32Array {
  const count = lengthOf(band.rows);
  return binBand({ ...band, rows: wholeRange(count) }, [1, count]).values;
}
