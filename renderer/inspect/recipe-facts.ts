import { isRecord, type Settings } from '../../src/model/recipe';
import { formatLength } from '../controls/format';
import type { VolumeInfo } from './inspected';

export type Facts = Readonly<Record<string, string>>;

export function describeValue(value: unknown): string {
  const short = (_: string, entry: unknown) => (typeof entry === 'number' ? Number(entry.toPrecision(7)) : entry);
  if (typeof value === 'string') return value;
  if (Array.isArray(value) && value.length > 12)
    return `${value.length} values from ${describeValue(value[0])} to ${describeValue(value.at(-1))}`;
  return (JSON.stringify(value, short) ?? '').replaceAll(',', ', ');
}

/** Settings by their names on the command line, such as `grid.size`. */
export function flatten(settings: Settings, prefix = ''): Facts {
  const entries = Object.entries(settings).flatMap(([name, value]) =>
    isRecord(value) && prefix === ''
      ? Object.entries(flatten(value, `${name}.`))
      : [[prefix + name, describeValue(value)]],
  );
  return Object.fromEntries(entries);
}

/** How a volume was made. A setting that was found automatically shows what it came to. */
export function recipeFacts({ header: { provenance }, processing }: VolumeInfo): Facts {
  const found = Object.entries(flatten(provenance?.found ?? {})).map(([name, value]) => [name, `${value} (found)`]);
  return {
    ...(provenance?.recipe.method && { method: provenance.recipe.method }),
    ...flatten(provenance?.recipe.settings ?? {}),
    ...Object.fromEntries(found),
    ...(processing.length > 0 && { denoising: processing.join(', then ') }),
  };
}

/** One length for a cube, and else every side. */
export function describeVoxel(spacing: readonly number[], lengthUnit: string): string {
  const sides = spacing.map((side) => formatLength(side, lengthUnit, 4));
  if (new Set(sides).size === 1) return sides[0];
  const units = new Set(sides.map((side) => side.split(' ')[1]));
  return units.size === 1 ? `${sides.map((side) => side.split(' ')[0]).join(' × ')} ${[...units]}` : sides.join(' × ');
}

export function gridFacts({ header, recorded }: VolumeInfo): Facts {
  const { grid, lengthUnit, quantity, valueUnit } = header;
  const extent = grid.size.map((length, axis) => Number((length * grid.spacing[axis]).toPrecision(4)));
  return {
    Voxels: grid.size.join(' × '),
    'Voxel size':
      describeVoxel(grid.spacing, lengthUnit) +
      (recorded ? `, corrected from ${describeVoxel(recorded.grid.spacing, recorded.lengthUnit)}` : ''),
    Extent: `${extent.join(' × ')} ${lengthUnit}`,
    Values: valueUnit ? `${quantity}, ${valueUnit}` : quantity,
  };
}

/** What differs between the making of two volumes, as a name and both values. */
export function differencesBetween(first: VolumeInfo, second: VolumeInfo): string[][] {
  const [a, b] = [first, second].map((info): Facts => {
    const { Voxels, 'Voxel size': voxel, Values } = gridFacts(info);
    const { source, version } = info.header.provenance ?? {};
    return {
      ...(source && { scan: source.path }),
      ...recipeFacts(info),
      voxels: Voxels,
      'voxel size': voxel,
      values: Values,
      ...(version && { version }),
    };
  });
  const absent = (info: VolumeInfo) => (info.header.provenance ? 'default' : 'not recorded');
  const names = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  return names
    .filter((name) => a[name] !== b[name])
    .map((name) => [name, a[name] ?? absent(first), b[name] ?? absent(second)]);
}

export const warningsOf = ({ header, warnings }: VolumeInfo): string[] => [
  ...new Set([...warnings, ...(header.provenance?.warnings ?? [])]),
];
