import { expect, test } from 'vitest';
import { openScan } from '../../../src/formats/open-scan';
import { readArrays } from '../../../src/instruments/shared/arrays';
import { tableScan } from '../../support/arrays';
import { testWork } from '../../support/work';

async function read(lines, axes, hasGaps = false) {
  const scan = await openScan({ path: tableScan('nmr-planes', {}, { table: lines }) });
  return [...(await readArrays(scan, { table: { axes, hasGaps, holds: 'numbers' } }, testWork())).values.table];
}

test.each([
  ['decimal commas in one column', ['1,5', '2,25', '7,125'], ['row'], [1.5, 2.25, 7.125]],
  ['whole numbers among them', ['\uFEFFSignal (W/m²)', '1,5', '2', '-3,5E-02'], ['row'], [1.5, 2, -0.035]],
  ['two columns of whole numbers', ['1,5', '2,25'], ['row', 2], [1, 5, 2, 25]],
  ['a title, a header and semicolons', ['Run A;', 'x;y', '1,5;2', '3;4,5'], ['row', 2], [1.5, 2, 3, 4.5]],
  ['a semicolon in the title alone', ['Run A; cold', '1,5', '3,4'], ['row', 2], [1, 5, 3, 4]],
  ['quoted decimal commas', ['"1,5",2', '3,"4,25"'], ['row', 2], [1.5, 2, 3, 4.25]],
  ['quoted thousands', ['"1,500",2', '3,"4,250,000"'], ['row', 2], [1500, 2, 3, 4_250_000]],
  ['points that group thousands', ['1.500;2', '3;4.250,5'], ['row', 2], [1500, 2, 3, 4250.5]],
  ['grouped thousands in one column', ['1.500,25', '3,5'], ['row'], [1500.25, 3.5]],
  ['three decimals and semicolons', ['1.500;2.000', '3.125;4.250'], ['row', 2], [1.5, 2, 3.125, 4.25]],
  ['full-width digits', ['１２.５', '3'], ['row'], [12.5, 3]],
  ['three axes, flattened', ['1,2,3,4', '5,6,7,8'], ['row', 2, 2], [1, 2, 3, 4, 5, 6, 7, 8]],
])('a table with %s stands in for an array', async (_, lines, axes, values) => {
  expect(await read(lines, axes)).toEqual(values);
});

test('a cell without a value keeps its place, or is named', async () => {
  const lines = ['1,5', '#N/A', 'n/a', '2,5'];
  expect(await read(lines, ['row'], true)).toEqual([1.5, Number.NaN, Number.NaN, 2.5]);
  await expect(read(lines, ['row'])).rejects.toThrow(/table.csv\) has NaN as its value 1/);
});

test.each([
  [['"1,500",2', '3,4'], /"1,500" may have decimals or thousands/],
  [['1.500;2', '3;4.250'], /"1.500" may have decimals or thousands/],
  [['x;y', 'about 1;2', '3;4'], /Line 2 .* "about 1" before its numbers/],
  [['x,y', ',2', '3,4'], /Line 2 .* "" before/],
])('%j could be misread, and is refused', (lines, message) => expect(read(lines, ['row', 2])).rejects.toThrow(message));
