import path from 'node:path';
import { InputError } from '../../../model/errors';
import { limits } from '../../../model/limits';
import { type Folder, findFile, stemOf } from '../../io/folder';
import { readText } from '../../text/decode';
import type { Fields } from '../../text/fields';
import { parseTable } from '../../text/table';
import type { Picked, Reading, ScanFormat } from '../format';
import { seriesNamed } from '../series';
import { brukerPart, prefixOf } from './bruker-parts';
import {
  type ConeSetup,
  chooseShifts,
  coneSetup,
  refusedTrajectory,
  unconfirmed,
  unconfirmedDirection,
  unusedFields,
  withPixelOfVoxel,
} from './conventions';
import { evenAngles, matchViews } from './views';

/** Bruker SkyScan: `PREFIX.log` beside 16-bit TIFF, with one log for each part of a stacked scan. */
export const brukerFormat: ScanFormat = {
  id: 'bruker',
  fileName: /\.log$/i,
  content: /Scanner\s*=\s*Sky\s*Scan|Object to Source \(mm\)/i,
  open: openBruker,
};

const acquisition = (key: string) => `Acquisition>${key}`;

async function openBruker(metadata: string, folder: Folder, picked: Picked): Promise<Reading> {
  const warnings = [unconfirmedDirection('Bruker')];
  const { fields, mainFields, number, startZ, parts, choices } = await brukerPart(metadata, folder, picked, warnings);
  const trajectory = fields.text(acquisition('Scanning Trajectory')) ?? 'ROUND';
  if (!/^round$/i.test(trajectory)) throw refusedTrajectory(fields.file, `the trajectory ${trajectory.slice(0, 40)}`);
  const setup = setupOf(fields, warnings);
  const count = fields.count(acquisition('Number of Files'), limits.views);
  const [rows, columns] = ['Rows', 'Columns'].map((side) =>
    fields.count(acquisition(`Number of ${side}`), limits.pixelsPerSide),
  );
  // A table that turns counter-clockwise, seen from above, moves the source the other way around the object.
  const step =
    fields.positive(acquisition('Rotation Step (deg)')) *
    (/^cw$/i.test(fields.text(acquisition('Rotation Direction')) ?? '') ? 1 : -1);

  const digits = fields.optionalNumber(acquisition('Filename Index Length'));
  const prefixes = [prefixOf(fields), stemOf(fields.file), `${prefixOf(fields)}~00`];
  const prefix = prefixes.find((one) => seriesNamed(folder, one, digits).length > 0) ?? prefixes[0];
  const files = seriesNamed(folder, prefix, digits);
  const drift = await driftOf(findFile(folder, `${prefix}_TS.csv`), count, setup, warnings);
  const { shifts, shiftChoices } = chooseShifts(drift, "Bruker's drift table", picked, warnings);
  const isWide = (fields.optionalNumber(acquisition('Number Of Horizontal Offset Positions')) ?? 1) > 1;
  const promised = {
    metadata: fields.file,
    count,
    angles: evenAngles(count - 1, step),
    shifts,
    size: { rows, columns },
  };
  const views = await matchViews({ ...promised, sizeMayDiffer: isWide, firstNumber: 0 }, files, warnings);
  if (isWide) warnings.push('The scan has several camera positions side by side. The images must be the joined ones.');

  const air = fields.optionalNumber(acquisition('Reference Intensity'));
  if (air)
    warnings.push(
      unconfirmed('That Reference Intensity is the level of air', 'If air does not come out as 0, set air=auto.'),
    );
  if (/^off/i.test(fields.text(acquisition('Flat Field Correction')) ?? ''))
    warnings.push('Flat Field Correction was off. Choose flats and darks, or expect rings.');
  warnings.push(
    ...unusedFields(
      mainFields,
      ['Postalignment', `Sub-scan post alignment [${number}]`],
      'Its sign is not known, so the axis is found from the images.',
    ),
    ...unusedFields(
      fields,
      [acquisition('Image Rotation')],
      'The images may be turned already; if not, set roll=auto.',
    ),
    ...unusedFields(fields, ['CameraXYRatio|Camera X/Y Ratio'], 'The pixels are taken as square.', 1),
  );
  const height = heightOffset(fields, views.projections.rows, setup, warnings);
  return {
    ...views,
    name: parts ? stemOf(fields.file) : stemOf(metadata),
    setup: { ...setup, offset: [0, height], ...(startZ !== undefined && { startZ }) },
    defaults: { flipRows: true, centre: 'auto', ...(air && air > 0 && { air }) },
    parts,
    choices: [...choices, ...shiftChoices],
    warnings,
  };
}

function setupOf(fields: Fields, warnings: string[]): ConeSetup {
  const [toAxis, toDetector] = ['Object', 'Camera'].map((what) =>
    fields.positive(acquisition(`${what} to Source (mm)`)),
  );
  const voxel = fields.positive(acquisition('Image Pixel Size (um)')) / 1000;
  const binning = Number.parseInt(fields.text(acquisition('Camera binning')) ?? '1', 10);
  // The camera's pixel has more digits than the one at the axis, which some scanners round to two decimals.
  const camera = ((fields.optionalNumber('System>Camera Pixel Size (um)') ?? 0) * binning) / 1000;
  const pixel = camera || (voxel * toDetector) / toAxis;
  return withPixelOfVoxel(coneSetup(fields.file, toAxis, toDetector, [pixel, pixel]), voxel, warnings);
}

/** From the central ray up to the middle of the detector. SkyScan numbers its lines and slices from the bottom. */
function heightOffset(fields: Fields, rows: number, { pixel }: ConeSetup, warnings: string[]): number {
  const line = fields.optionalNumber(acquisition('Optical Axis (line)'));
  if (line === undefined) return 0;
  warnings.push(
    unconfirmed(
      'That Optical Axis counts from the bottom row',
      'If it does not, change the sign of the second number of setup.offset.',
    ),
  );
  return ((rows - 1) / 2 - line) * pixel[1];
}

/** The drift table gives the pixels by which to move each image, right and down. It may lack the last view. */
async function driftOf(file: string | undefined, count: number, { pixel }: ConeSetup, warnings: string[]) {
  if (file === undefined) return undefined;
  const { rows } = parseTable(await readText(file), file);
  if (rows.some((row, view) => row.length !== 3 || row[0] !== view)) {
    throw new InputError(`${file} does not list two shifts for each view in turn. Copy it again, or move it away.`);
  }
  if (rows.length > 0 && Math.abs(rows.length - count) <= 1) {
    return rows.map(([, right, down]): [number, number] => [right * pixel[0], -down * pixel[1]]);
  }
  warnings.push(`${path.basename(file)} is not used: it has ${rows.length} rows for ${count} views.`);
  return undefined;
}
