import path from 'node:path';
import { limits } from '../../../model/limits';
import { type Folder, findFile, stemOf } from '../../io/folder';
import { readText } from '../../text/decode';
import type { Fields } from '../../text/fields';
import { readIni } from '../../text/ini';
import { parseTable } from '../../text/table';
import type { Reading, ScanFormat } from '../format';
import {
  type ConeSetup,
  coneSetup,
  fitHelix,
  refusedTrajectory,
  unconfirmed,
  unconfirmedDirection,
  unusedFields,
  unwrapped,
  withPixelOfVoxel,
} from './conventions';
import { evenAngles, findViewFiles, matchViews } from './views';

/** Waygate (GE, phoenix datos|x): `NAME.pca` beside corrected 16-bit TIFF, and the stage's positions in `NAME.pcj`. */
export const waygateFormat: ScanFormat = { id: 'waygate', fileName: /\.pca$/i, open: openWaygate };

async function openWaygate(metadata: string, folder: Folder): Promise<Reading> {
  const fields = await readIni(metadata);
  const warnings = [unconfirmedDirection('Waygate')];
  const stated = coneSetup(metadata, fields.positive('Geometry>FOD'), fields.positive('Geometry>FDD'), [
    fields.positive('Detector>PixelsizeX'),
    fields.positive('Detector>PixelsizeY'),
  ]);
  const setup = withPixelOfVoxel(stated, fields.optionalNumber('Geometry>VoxelSizeX'), warnings);
  const count = fields.count('CT>NumberImages', limits.views);
  const [columns, rows] = ['X', 'Y'].map((axis) => fields.count(`Image>Dim${axis}`, limits.pixelsPerSide));
  const stage = await readStage(findFile(folder, `${stemOf(metadata)}.pcj`), count, setup, warnings);
  if (fields.isOn('Helixscan>Active') && !stage?.helix)
    throw refusedTrajectory(metadata, 'a helix, and no .pcj file gives its pitch');
  if (fields.isOn('Trajectory>Active') && !stage)
    throw refusedTrajectory(metadata, 'a free trajectory, and no .pcj file gives its path');
  const angles = stage?.angles ?? evenAngles(count, fields.number('CT>RotationSector') / count);

  const files = findViewFiles(folder, stemOf(metadata), count, warnings);
  const views = await matchViews({ metadata, count, angles, size: { rows, columns }, firstNumber: 1 }, files, warnings);
  const air = fields.optionalNumber('Image>FreeRay') ?? 0;
  return {
    ...views,
    setup: { ...setup, ...stage?.helix },
    defaults: { flipRows: true, ...(air > 0 && { air }) },
    warnings: [...warnings, ...unusedIn(fields, columns, rows)],
  };
}

function unusedIn(fields: Fields, columns: number, rows: number): string[] {
  const stacked = `This is one of ${fields.text('Multiscan>NrScans')} stacked scans, ${fields.text('Multiscan>Dist')} mm apart. Its height is not used: set setup.startZ.`;
  return [
    ...unusedFields(fields, ['Geometry>CalibValue'], 'Its sign is not known, so the axis is found from the images.'),
    ...unusedFields(fields, ['Geometry>DetectorRot', 'Geometry>Tilt', 'Image>Rotation', 'Axis>XDetector']),
    ...unusedFields(fields, ['Geometry>cx'], 'The axis is found from the images.', (columns - 1) / 2),
    ...unusedFields(fields, ['Geometry>cy'], 'The central ray is taken to meet the middle row.', (rows - 1) / 2),
    ...(fields.isOn('Multiscan>Active') ? [stacked] : []),
    ...(fields.text('CT>Type') === '16'
      ? ['Type=16 is probably a scan with the axis far to one side. Check the centre that is found.']
      : []),
  ];
}

/** The measured angles of a `.pcj` file, and the helix if the sample rises with them. */
async function readStage(file: string | undefined, count: number, setup: ConeSetup, warnings: string[]) {
  if (file === undefined) return undefined;
  const text = await readText(file);
  const { header, rows } = parseTable(text.slice(Math.max(0, text.search(/^\[Data\]/im))), file);
  const column = (name: string) =>
    header.includes(name) ? rows.map((row) => row[header.indexOf(name)] ?? Number.NaN) : undefined;
  const turns = column('RS');
  if (
    !turns ||
    rows.length < count ||
    rows.length > count + 1 ||
    rows.some((row, view) => row[0] !== rows[0][0] + view)
  ) {
    warnings.push(`${path.basename(file)} is not used: it does not list the angles of views 1 to ${count}.`);
    return undefined;
  }
  const voxel = (setup.pixel[0] * setup.sourceToAxis) / setup.sourceToDetector;
  const moves = (name: string) => column(name)?.some((position, _, all) => Math.abs(position - all[0]) > voxel);
  if (moves('XS') || moves('ZS'))
    throw refusedTrajectory(file, 'a sample that moves sideways or along the beam while it turns');
  if (moves('XD'))
    warnings.push(
      `The detector's movement in ${path.basename(file)} is not used: the images are taken as shifted back already.`,
    );
  const angles = unwrapped(turns);
  if (!moves('YS')) return { angles };
  // The sample rises, so the source sinks along it.
  const helix = fitHelix(angles, column('YS')?.map((height, _, all) => all[0] - height) ?? [], voxel);
  if (helix === undefined) throw refusedTrajectory(file, 'a sample whose height changes in steps or unevenly');
  warnings.push(
    unconfirmed(
      "The sign of Waygate's helical pitch",
      'If the result is smeared along the axis, change the sign of setup.pitch.',
    ),
  );
  return { angles, helix };
}
