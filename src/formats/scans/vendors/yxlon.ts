import path from 'node:path';
import { limits } from '../../../model/limits';
import { imageKindOf } from '../../images/open-image';
import { type Folder, subfolderOrSelf } from '../../io/folder';
import { readText } from '../../text/decode';
import { Fields } from '../../text/fields';
import { readXml } from '../../text/xml';
import type { Reading, ScanFormat } from '../format';
import {
  type ConeSetup,
  coneSetup,
  refusedTrajectory,
  unconfirmed,
  unconfirmedDirection,
  unusedFields,
} from './conventions';
import { evenAngles, longestSeries, matchViews, type Promised } from './views';

const imageFolder = /^(projections|projektionen)$/i;

/** YXLON (Comet): an XML file or a tab-separated text, with raw or TIFF images in `Projections`. */
export const yxlonFormat: ScanFormat = {
  id: 'yxlon',
  fileName: /\.(xml|txt)$/i,
  content: /<ConeBeamScanParameter|\tFOD \[mm\]/,
  ownsFolder: (name) => imageFolder.test(name),
  open: openYxlon,
};

interface Description {
  readonly setup: ConeSetup;
  readonly promised: Promised;
  readonly warnings: string[];
}

const foundInstead = 'The axis is found from the images.';

async function openYxlon(metadata: string, folder: Folder): Promise<Reading> {
  const { setup, promised, warnings } = /\.xml$/i.test(metadata)
    ? fromXml(await readXml(metadata))
    : fromText(await readValueFirst(metadata));
  const files = longestSeries(await subfolderOrSelf(folder, imageFolder));
  const isRaw = files.length > 0 && imageKindOf(files[0].path) === 'raw';
  warnings.unshift(unconfirmedDirection('YXLON'));
  if (isRaw)
    warnings.push(
      unconfirmed(
        "That YXLON's raw images start with the bottom row",
        'If the result is upside down, set flipRows=true.',
      ),
    );
  const views = await matchViews(promised, files, warnings);
  return { ...views, name: path.basename(folder.path), setup, defaults: { flipRows: !isRaw }, warnings };
}

function fromXml(fields: Fields): Description {
  const { file: metadata } = fields;
  const kind = fields.text('ScanTrajectory>type') ?? 'CircleTrajectory';
  if (!/^circle/i.test(kind)) throw refusedTrajectory(metadata, `the trajectory ${kind.slice(0, 40)}`);
  // The trajectory's lengths are counted in pixels.
  const [toAxis, toDetector] = ['Fod', 'Fdd'].map(
    (key) => fields.positive(`ScanTrajectory>${key}`) * fields.positive('ScanTrajectory>PixelPitch'),
  );
  const setup = coneSetup(metadata, toAxis, toDetector, [
    fields.positive('PixelSize>Width'),
    fields.positive('PixelSize>Height'),
  ]);
  const count = fields.count('ScanTrajectory>NumberOfProjections', limits.views);
  const angles = evenAngles(
    count,
    -fields.number('ScanTrajectory>Rotation') / count,
    fields.optionalNumber('ScanTrajectory>StartAngle'),
  );
  const [columns, rows] = ['Width', 'Height'].map((side) =>
    fields.count(`ProjectionSize>${side}`, limits.pixelsPerSide),
  );
  const turns = ['DetectorOrientation', 'DetectorFlipDirections'].filter(
    (key) => !/^(original|none)$/i.test(fields.text(key) ?? 'none'),
  );
  const warnings = [
    ...turns.map(
      (key) =>
        `${key}=${fields.text(key)} is not used. If the images are not upright, set transpose, flipColumns or flipRows.`,
    ),
    ...unusedFields(fields, ['YoCenter', 'HorizontalDetectorOffset'], foundInstead),
    ...unusedFields(fields, ['VerticalDetectorOffset', 'DetectorTiltA', 'DetectorTiltB', 'DetectorTiltC']),
  ];
  return { setup, promised: { metadata, count, angles, size: { rows, columns } }, warnings };
}

function fromText(fields: Fields): Description {
  const { file: metadata } = fields;
  const pixel = fields.positive('2D-Pixel Size [mm]') * (fields.optionalNumber('Pixelbinning') || 1);
  const setup = coneSetup(metadata, fields.positive('FOD [mm]'), fields.positive('FDD [mm]'), [pixel, pixel]);
  const count = fields.count('CT: Number of Projections', limits.views);
  const side = fields.count('Number of Detector Elements', limits.pixelsPerSide);
  const promised = {
    metadata,
    count,
    angles: evenAngles(count, -360 / count),
    size: { rows: side, columns: side },
    sizeMayDiffer: true,
  };
  return {
    setup,
    promised,
    warnings: [
      `One turn in ${count} even steps is assumed.`,
      ...unusedFields(fields, ['Center Offset [mm]'], foundInstead),
    ],
  };
}

/** Each line has a value first and its name last, with tabs between. */
async function readValueFirst(file: string): Promise<Fields> {
  const lines = (await readText(file)).split('\n').map((line) => line.trimEnd().split('\t'));
  const children = lines.map((cells) => ({ name: cells[cells.length - 1], text: cells[0].trim(), children: [] }));
  return new Fields(file, { name: '', text: '', children });
}
