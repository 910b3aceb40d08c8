import type { Command } from 'commander';
import { openScan } from '../formats/open-scan';
import { listed } from '../formats/scans/format';
import { findImageFaults } from '../formats/scans/image-faults';
import { findInstrument } from '../instruments/instruments';
import { InputError } from '../model/errors';
import type { ProjectionScan, Scan, ScanChoice } from '../model/scan';
import { parseSettings } from '../model/settings';
import { addChooseOption, type SourceOptions, sourceFrom } from './source-options';
import { printJson, printTable, printWarnings } from './terminal';

type Row = [name: string, value: string];

export function define(program: Command): void {
  const command = program
    .command('info')
    .description('show what a scan holds, and everything that was guessed or ignored')
    .argument('<scan>', 'the folder, or any one file, of an export')
    .option('--json', 'print JSON, with every angle');
  addChooseOption(command).action(async (location: string, options: SourceOptions & { json?: boolean }) => {
    const scan = await openScan(sourceFrom(location, options));
    const warnings = [
      ...scan.warnings,
      ...setupFaults(scan),
      ...(scan.kind === 'projections' ? await projectionWarnings(scan) : []),
    ];
    if (options.json) return printJson({ ...describe(scan), warnings });
    printTable(rowsOf(scan).map(([name, value]) => [name, value.replace(/\p{Cc}/gu, ' ')]));
    printWarnings(warnings);
  });
}

/** A scan folder can name an instrument or a setting that does not exist. */
function setupFaults({ modality, setup }: Scan): string[] {
  try {
    parseSettings(findInstrument(modality).setup, setup, { prefix: 'setup.', owner: `the ${modality} instrument` });
    return [];
  } catch (error) {
    if (error instanceof InputError) return [error.message];
    throw error;
  }
}

/** What a reconstruction would meet. */
async function projectionWarnings(scan: ProjectionScan): Promise<string[]> {
  return [
    ...(await findImageFaults(scan)),
    ...(scan.angles
      ? []
      : [`The scan gives no angles. Reconstruct it with --set 'angles={"first":0,"step":0.5}' or angles=FILE.`]),
    ...(scan.setup.beam
      ? []
      : ['The scan does not state its beam, which is taken as parallel. Set setup.beam otherwise.']),
    ...(scan.setup.pixel
      ? []
      : ['The scan gives no pixel size, so lengths are in pixels. Set setup.pixel for millimetres.']),
  ];
}

function describe(scan: Scan) {
  const { name, format, modality, setup, grid, defaults } = scan;
  const common = { name, format, modality, setup, grid, defaults };
  if (scan.kind === 'arrays') {
    return {
      ...common,
      arrays: Object.fromEntries(Object.entries(scan.arrays).map(([key, { shape }]) => [key, shape])),
    };
  }
  const { projections, angles, shifts, parts, choices } = scan;
  const { count: views, rows, columns } = projections;
  const frames = { flats: flatCount(scan), darks: scan.darks?.count ?? 0 };
  return {
    ...common,
    setup: { beam: 'parallel', ...setup },
    views,
    rows,
    columns,
    ...frames,
    angles: angles ?? null,
    shifts,
    parts,
    choices,
  };
}

const flatCount = ({ flats, flatsAfter }: ProjectionScan): number => (flats?.count ?? 0) + (flatsAfter?.count ?? 0);

function rowsOf(scan: Scan): Row[] {
  const settings = (prefix: string, values: object = {}) =>
    Object.entries(values).map(([key, value]): Row => [prefix + key, short(value)]);
  return [
    ['name', scan.name],
    ['format', `${scan.format} (${scan.modality})`],
    ...(scan.kind === 'arrays'
      ? Object.entries(scan.arrays).map(([key, { shape }]): Row => [key, shape.join(' × ')])
      : projectionRows(scan)),
    ...settings('setup.', scan.setup),
    ...settings('grid.', scan.grid),
    ...settings('', scan.defaults),
    ...(scan.kind === 'projections' ? (scan.choices ?? []).flatMap(choiceRow) : []),
  ];
}

function projectionRows(scan: ProjectionScan): Row[] {
  const { projections, angles } = scan;
  return [
    ['views', `${projections.count} of ${projections.columns} columns × ${projections.rows} rows`],
    ['angles', angles ? `${short(angles[0])}° to ${short(angles.at(-1))}°` : 'not given'],
    ['flats', String(flatCount(scan))],
    ['darks', String(scan.darks?.count ?? 0)],
    ...(scan.shifts ? [['shifts', 'for each view'] satisfies Row] : []),
  ];
}

function choiceRow({ key, value = 'none', options }: ScanChoice): Row[] {
  const others = options?.map((option) => option.value).filter((other) => other !== value);
  if (others?.length === 0 || value === 'none') return [];
  return [[`--choose ${key}`, others ? `${value}  (or ${listed(others)})` : value]];
}

/** JSON with seven significant digits, on one line. */
function short(value: unknown): string {
  const round = (_: string, part: unknown) => (typeof part === 'number' ? Number(part.toPrecision(7)) : part);
  const text = typeof value === 'string' ? value : (JSON.stringify(value, round) ?? '');
  return text.length > 100 ? `${text.slice(0, 99)}…` : text;
}
