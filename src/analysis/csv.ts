import { type Grid, positionAt } from '../model/grid';
import type { VolumeHeader } from '../model/volume';
import { type Answer, kindTitles, type Measurement, type Pore, unitPower } from './measurement';

type Cell = string | number | null | undefined;

/** Text that a spreadsheet would take for a formula gets an apostrophe before it. */
function cellText(cell: Cell): string {
  if (typeof cell === 'number') return String(Number(cell.toPrecision(9)));
  const text = cell ?? '';
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return text === '' ? '' : `"${inert.replaceAll('"', '""')}"`;
}

/** RFC 4180, with the byte order mark by which Excel knows UTF-8. */
export const toCsv = (rows: readonly (readonly Cell[])[]): string =>
  `\uFEFF${rows.map((row) => `${row.map(cellText).join(',')}\r\n`).join('')}`;

export const withUnit = (label: string, unit: string): string => (unit ? `${label} (${unit})` : label);

/** The channel and frame that a layer stands for, in words. Empty for a volume with one layer. */
export function describeLayer({ channels, frames }: VolumeHeader, layer: number): string {
  const count = channels?.length ?? 1;
  return [channels?.[layer % count], frames && `frame ${Math.floor(layer / count)}`].filter(Boolean).join(', ');
}

/** One row for each figure. */
export function figuresCsv(dataset: string, header: VolumeHeader, measurements: readonly Measurement[]): string {
  const rows = measurements.flatMap(({ name, layer, question, answer }) =>
    (answer?.figures ?? []).map(({ label, value, unit }) => [
      ...[dataset, describeLayer(header, layer), name, kindTitles[question.kind]],
      ...[label, value, unit, answer?.warnings.join(' ')],
    ]),
  );
  return toCsv([['Dataset', 'Layer', 'Measurement', 'Kind', 'Figure', 'Value', 'Unit', 'Warnings'], ...rows]);
}

export const positionOf = (grid: Grid, index: readonly number[]): number[] =>
  grid.size.map((_, axis) => positionAt(grid, axis, index[axis]));

/** The table of pores, with its headings first. */
export function poreRows({ grid, lengthUnit }: VolumeHeader, pores: readonly Pore[]): (string | number)[][] {
  const axes = grid.size.length;
  const size = withUnit(axes === 3 ? 'Volume' : 'Area', unitPower(lengthUnit, axes));
  const places = grid.size.map((_, axis) => withUnit('xyz'[axis], lengthUnit));
  return [
    ['Pore', withUnit('Diameter', lengthUnit), size, 'Voxels', ...places],
    ...pores.map((pore, index) => [
      index + 1,
      pore.diameter,
      pore.volume,
      pore.voxels,
      ...positionOf(grid, pore.centre),
    ]),
  ];
}

/** The pores of an answer, or else its curve, or else its figures. */
export function detailCsv(header: VolumeHeader, { pores, curve, figures }: Answer): string {
  if (pores) return toCsv(poreRows(header, pores));
  if (!curve)
    return toCsv([['Figure', 'Value', 'Unit'], ...figures.map(({ label, value, unit }) => [label, value, unit])]);
  const rows = curve.columns[0].values.map((_, row) => curve.columns.map(({ values }) => values[row]));
  return toCsv([curve.columns.map(({ label, unit }) => withUnit(label, unit)), ...rows]);
}
