import path from 'node:path';
import { limits } from '../../../model/limits';
import { openFrames } from '../../images/file-series';
import type { Folder } from '../../io/folder';
import type { Fields } from '../../text/fields';
import { readIni } from '../../text/ini';
import type { Reading, ScanFormat } from '../format';
import { seriesNamed } from '../series';
import {
  type ConeSetup,
  coneSetup,
  refusedTrajectory,
  unconfirmedDirection,
  unusedFields,
  withPixelOfVoxel,
} from './conventions';
import { evenAngles, findViewFiles, matchViews } from './views';

/** TESCAN (XRE): a settings file beside raw counts in `scan_…`, with flats in `io…` and darks in `di…`. */
export const tescanFormat: ScanFormat = {
  id: 'tescan',
  fileName: /^(acquisition|data) settings XRE\.txt$/i,
  open: openTescan,
};

async function openTescan(metadata: string, folder: Folder): Promise<Reading> {
  const fields = await readIni(metadata);
  const warnings = [unconfirmedDirection('TESCAN')];
  const kind = fields.text('scan type|scan mode|trajectory') ?? '';
  if (/heli[xc]|spiral/i.test(kind))
    throw refusedTrajectory(metadata, `a helix ("${kind.slice(0, 40)}") with no known key for its pitch`);
  const setup = setupOf(fields, warnings);
  const count = fields.count('total projections', limits.views);
  const [start, stop] = [
    fields.optionalNumber('CT start angle|start angle') ?? 0,
    fields.number('CT stop angle|last angle'),
  ];
  const size = fields.has('Columns')
    ? { columns: fields.count('Columns', limits.pixelsPerSide), rows: fields.count('Rows', limits.pixelsPerSide) }
    : undefined;
  const baseName = fields.text('basename') ?? 'scan_';
  const prefix = [baseName, `${baseName}_`].find((one) => seriesNamed(folder, one).length > 0) ?? 'scan_';
  const angles = evenAngles(count, (start - stop) / count, 0 - start);
  const views = await matchViews(
    { metadata, count, angles, size, firstNumber: 0 },
    findViewFiles(folder, prefix, count, warnings),
    warnings,
  );

  const frames = async (start: string, what: string) => {
    const files = [...seriesNamed(folder, start), ...seriesNamed(folder, `${start}_`)].map((file) => file.path);
    if (files.length > 0) return openFrames(files, views.projections);
    warnings.push(`There are no ${what} (${start}…), which these raw counts need.`);
    return undefined;
  };
  const [flats, darks] = [await frames('io', 'flats'), await frames('di', 'darks')];
  warnings.push(
    ...unusedFields(
      fields,
      ['COR', 'HC', 'VC', 'tilt', 'skew', 'slant', 'tra_det', 'tra_obj', 'pitch'],
      'The axis is found from the images.',
    ),
  );
  return { ...views, name: path.basename(folder.path), flats, darks, setup, defaults: { flipRows: true }, warnings };
}

/** The older file's pixel size may be that before binning, which its voxel size shows. */
function setupOf(fields: Fields, warnings: string[]): ConeSetup {
  const binned = fields.optionalNumber('Binned pixelsize (mm)');
  const pixel = binned ?? fields.positive('pixel size');
  const setup = coneSetup(fields.file, fields.positive('SOD'), fields.positive('SDD'), [pixel, pixel]);
  if (binned !== undefined) return setup;
  const voxel = fields.optionalNumber('voxel size');
  if (voxel === undefined) {
    warnings.push(...unusedFields(fields, ['binning value'], 'The pixel size is taken as that after binning.', 1));
    return setup;
  }
  // The voxel size comes in millimetres or in micrometres, and no binning is as large as 30.
  const isMicrometres = (voxel * setup.sourceToDetector) / setup.sourceToAxis > 30 * pixel;
  return withPixelOfVoxel(setup, isMicrometres ? voxel / 1000 : voxel, warnings);
}
