import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { toCsv } from '../../analysis/csv';
import { roundTo } from '../../math/scalar';
import { writeStaged } from '../staged-output';
import type { BatchEntry, BatchRow } from './batch';

/** Writes a row for each scan that has had its turn, in place of an earlier summary. */
export async function writeSummary(
  folder: string,
  entries: readonly BatchEntry[],
  rows: readonly BatchRow[],
): Promise<void> {
  const lines = rows.map(({ state, centre, size, seconds, notes }, index) => {
    const { name, source, out } = entries[index];
    const result = state === 'failed' ? '' : out;
    return [
      name,
      state,
      centre,
      size?.join(' × '),
      seconds && roundTo(seconds, 1),
      source.path,
      result,
      notes.join(' '),
    ];
  });
  const text = toCsv([['Name', 'State', 'Centre (px)', 'Size', 'Time (s)', 'Scan', 'Result', 'Notes'], ...lines]);
  const file = path.join(folder, 'batch-summary.csv');
  await writeStaged(file, { replace: true, inputs: entries.map(({ source }) => source.path) }, (staged) =>
    writeFile(staged, text),
  );
}
