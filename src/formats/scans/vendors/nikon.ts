import path from 'node:path';
import { InputError } from '../../../model/errors';
import { limits } from '../../../model/limits';
import type { XraySetup } from '../../../xray/setup';
import { type Folder, findFile, foldName, foreignBaseName, listFolder, stemOf } from '../../io/folder';
import { readText } from '../../text/decode';
import type { Fields } from '../../text/fields';
import { readIni } from '../../text/ini';
import { parseTable } from '../../text/table';
import type { Reading, ScanFormat } from '../format';
import {
  type ConeSetup,
  coneSetup,
  conflictingPixel,
  refusedTrajectory,
  rounded,
  toDegreesFromRadians,
  unconfirmed,
  unusedFields,
  unwrapped,
} from './conventions';
import { evenAngles, findViewFiles, matchViews } from './views';

/** Nikon (X-Tek): `NAME.xtekct` beside 16-bit TIFF that are already corrected for flat and dark. */
export const nikonFormat: ScanFormat = {
  id: 'nikon',
  fileName: /\.xtekct$/i,
  ownsFolder: async (name, metadata) => foldName(name) === imageFolderName(await readIni(metadata)),
  open: openNikon,
};

const imageFolderName = (fields: Fields): string => foldName(foreignBaseName(fields.text('InputFolderName') ?? ''));

async function openNikon(metadata: string, folder: Folder): Promise<Reading> {
  const fields = await readIni(metadata);
  const warnings: string[] = [];
  if (!/^mm$/i.test(fields.text('Units') ?? 'mm')) throw fields.fault('Units', 'but only mm is known');
  const setup = coneSetup(metadata, fields.positive('SrcToObject'), fields.positive('SrcToDetector'), [
    fields.positive('DetectorPixelSizeX'),
    fields.positive('DetectorPixelSizeY'),
  ]);
  const count = fields.count('Projections', limits.views);
  const [columns, rows] = ['X', 'Y'].map((axis) => fields.count(`DetectorPixels${axis}`, limits.pixelsPerSide));
  const implied = conflictingPixel(setup, fields.optionalNumber('VoxelSizeX'));
  if (implied)
    warnings.push(`VoxelSizeX implies a pixel of ${rounded(implied)} mm, but the stated ${setup.pixel[0]} mm is used.`);

  const name = fields.text('XTekCT>Name') ?? stemOf(metadata);
  const subfolder = folder.folders.find((one) => foldName(one) === imageFolderName(fields));
  const imageFolder = subfolder === undefined ? folder : await listFolder(path.join(folder.path, subfolder));
  const files = findViewFiles(imageFolder, name + (fields.text('InputSeparator') ?? '_'), count, warnings);
  const angleFile = [`${stemOf(metadata)}.ang`, `${name}.ang`, `${name}_ctdata.txt`, '_ctdata.txt']
    .map((candidate) => findFile(folder, candidate))
    .find(Boolean);
  const angles = await anglesOf(fields, count, angleFile, warnings);
  const views = await matchViews({ metadata, count, angles, size: { rows, columns }, firstNumber: 1 }, files, warnings);
  const { isAxisStated, ...alignment } = alignmentOf(fields, setup, rows, warnings);
  const hardening = hardeningOf(fields, warnings);
  return {
    ...views,
    setup: { ...setup, ...alignment },
    defaults: {
      flipColumns: true,
      flipRows: true,
      air: fields.positive('WhiteLevel'),
      ...(alignment.offset && !isAxisStated && { centre: 'auto' }),
      ...(hardening && { hardening }),
    },
    warnings,
  };
}

/** The measured angles where a file has them: `.ang` counts the other way, and `_ctdata.txt` this way. */
async function anglesOf(
  fields: Fields,
  count: number,
  file: string | undefined,
  warnings: string[],
): Promise<number[]> {
  const initial = fields.optionalNumber('InitialAngle') ?? 0;
  const step = fields.number('AngularStep');
  const even = evenAngles(count, step, initial);
  if (file === undefined) return even;
  const text = await readText(file);
  // The header of _ctdata.txt has a line of numbers above the names of the columns.
  const { rows } = parseTable(text.slice(Math.max(0, text.search(/^Projection\b/m))), file);
  const isWhole =
    rows.length >= count &&
    rows.length <= count + 1 &&
    rows.every((row, view) => row.length > 1 && row[0] === rows[0][0] + view);
  if (!isWhole) {
    warnings.push(
      `${path.basename(file)} is not used: it does not list views 1 to ${count}. The angles follow AngularStep.`,
    );
    return even;
  }
  const measured = unwrapped(rows.map((row) => row[1]));
  const sweep = measured[count - 1] - measured[0];
  const sign = sweep * step < 0 ? -1 : 1;
  if (count > 1 && sign !== (/\.ang$/i.test(file) ? -1 : 1)) {
    warnings.push(
      `${path.basename(file)} counts in the other direction than usual. AngularStep decides the direction.`,
    );
  }
  if (Math.abs(sign * sweep - step * (count - 1)) > Math.max(2, 2 * Math.abs(step))) {
    throw new InputError(
      `${file} covers ${rounded(Math.abs(sweep))}°, but AngularStep gives ${rounded(step * (count - 1))}°. Correct one, or move the angle file away.`,
    );
  }
  // Some files start at the initial angle, and most near 0.
  const startsAtInitial = Math.abs(sign * measured[0] - initial) < Math.abs(measured[0]);
  return measured.map((angle) => sign * angle + (startsAtInitial ? 0 : initial));
}

/** Both ways of stating the axis, with the signs of the Core Imaging Library's reader. Zeros mean that it was not measured. */
function alignmentOf(fields: Fields, setup: ConeSetup, rows: number, warnings: string[]) {
  const value = (key: string) => fields.optionalNumber(key) ?? 0;
  const tilt = value('ObjectTilt');
  if (Math.abs(tilt) > 5) throw refusedTrajectory(fields.file, `laminography, with the axis tilted by ${tilt}°`);
  const [top, bottom] = [value('CentreOfRotationTop'), value('CentreOfRotationBottom')];
  const axis = (value('ObjectOffsetX') * setup.sourceToDetector) / setup.sourceToAxis || (top + bottom) / 2;
  const roll = value('ObjectRoll') || toDegreesFromRadians(Math.atan2(bottom - top, rows * setup.pixel[1]));
  const offset: XraySetup['offset'] = [axis + value('DetectorOffsetX'), value('DetectorOffsetY')];
  const isAxisStated = axis !== 0 || top !== 0;
  const hasOffset = isAxisStated || offset.some((length) => length !== 0);
  if (hasOffset || roll !== 0) {
    warnings.push(
      unconfirmed("The sign of Nikon's offsets and roll", 'If edges are doubled, set centre=auto and roll=auto.'),
    );
  }
  warnings.push(...unusedFields(fields, ['ObjectTilt', 'ObjectOffsetY', 'Scattering']));
  return { isAxisStated, ...(hasOffset && { offset }), ...(roll !== 0 && { roll }) };
}

function hardeningOf(fields: Fields, warnings: string[]): number[] | undefined {
  const scale = fields.optionalNumber('XTekCT>Scale') ?? 1;
  const coefficients = [1, 2, 3, 4].map(
    (power) => scale * (fields.optionalNumber(`CoefX${power}`) ?? Number(power === 1)),
  );
  warnings.push(...unusedFields(fields, ['CoefX0']));
  if (fields.text('BeamHardeningLUTFile')) warnings.push('BeamHardeningLUTFile is not used.');
  if (coefficients.every((coefficient, index) => coefficient === Number(index === 0))) return undefined;
  warnings.push(unconfirmed("Nikon's beam-hardening polynomial", 'Set hardening=off to leave it out.'));
  return coefficients;
}
