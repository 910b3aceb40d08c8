import path from 'node:path';
import { InputError } from '../../../model/errors';
import type { Triple } from '../../../model/grid';
import { limits } from '../../../model/limits';
import { openFrames } from '../../images/file-series';
import type { ImageSize } from '../../images/stack';
import { type Folder, findFile, subfolderOrSelf } from '../../io/folder';
import { parseDecimal } from '../../text/decimal';
import type { Fields } from '../../text/fields';
import type { Reading, ScanFormat } from '../format';
import { coneSetup, refusedTrajectory, unconfirmedDirection } from './conventions';
import { readProject, readTechniqueSheet } from './north-star-text';
import { cross, difference, dot, fitTrajectory, type Pose, scaled, sum, unit } from './trajectory';
import { evenAngles, longestSeries, matchViews, type Promised } from './views';

const ownsFolder = (name: string) => /^(radiographs|corrections)/i.test(name);

/** North Star Imaging (efX): the project file with its calibrated geometry, or failing that the technique sheet. */
export const northStarFormats: readonly ScanFormat[] = [
  { id: 'north-star', fileName: /\.nsipro$/i, ownsFolder, open: (file, folder) => openProject(file, folder) },
  {
    id: 'north-star',
    fileName: /\.rtf$/i,
    content: /North Star Imaging/,
    ownsFolder,
    open: (file, folder) => {
      const project = findFile(folder, /\.nsipro$/i);
      return project ? openProject(project, folder) : openSheet(file, folder);
    },
  },
];

/** How to turn stored images so that they stand upright, as the operator saw them. */
interface Turn {
  readonly flipColumns: boolean;
  readonly flipRows: boolean;
  /** Quarter turns clockwise, after the flips. */
  readonly quarters: number;
}

function turnOf(fields: Fields, key: string, degrees: number, flipColumns: boolean, flipRows: boolean): Turn {
  if ([0, 90, 180, 270].includes(degrees)) return { flipColumns, flipRows, quarters: degrees / 90 };
  throw fields.fault(key, 'which is not a quarter turn');
}

/** The steps of the stored image's columns and rows, from those of the upright one. */
function storedSteps({ flipColumns, flipRows, quarters }: Turn, right: Triple, down: Triple) {
  let [column, row] = [right, down];
  // After a quarter turn clockwise, what ran to the right runs down, and what ran down runs to the left.
  for (let turned = 0; turned < quarters; turned++) [column, row] = [row, scaled(column, -1)];
  return { columnStep: scaled(column, flipColumns ? -1 : 1), rowStep: scaled(row, flipRows ? -1 : 1) };
}

async function openProject(metadata: string, folder: Folder): Promise<Reading> {
  const fields = await readProject(metadata);
  const warnings = [unconfirmedDirection('North Star')];
  if (fields.isOn('helical|vortex')) throw refusedTrajectory(metadata, 'a helix with no known key for its pitch');
  const [columns, rows] = ['width', 'height'].map((side) =>
    fields.count(`Detector>${side} pixels`, limits.pixelsPerSide),
  );
  const turn = turnOf(
    fields,
    'Correction>rotate',
    fields.optionalNumber('Correction>rotate') ?? 0,
    fields.isOn('Correction>flipH'),
    fields.isOn('Correction>flipV'),
  );
  const { setup, orientation } = fitTrajectory(metadata, [poseOf(fields, turn, { rows, columns })], warnings);
  const count = fields.count('Object Radiograph>number', limits.views);
  const step = fields.number('Object Radiograph>angleStep') * (fields.isOn('Processed>clockwise') ? 1 : -1);
  if (/[1-9]/.test(fields.text('Radiograph>crop') ?? ''))
    warnings.push(`crop=${fields.text('Radiograph>crop')} is not used: the whole images are read.`);
  if (findFile(folder, /^geometry.*\.rtf$/i))
    warnings.push("The geometry report's position of the detector is not used. If edges are doubled, set centre=auto.");
  const images = await imagesOf(
    folder,
    { metadata, count, angles: evenAngles(count, step), size: { rows, columns } },
    warnings,
  );
  return { ...images, setup, defaults: orientation, warnings };
}

/** The first view. The file's axis goes through its origin, and its y points up. */
function poseOf(fields: Fields, turn: Turn, stored: ImageSize): Pose {
  const [source, reference, normal, horizontal, axis] = ['source', 'reference', 'normal', 'horizontal', 'axis'].map(
    (name): Triple => {
      const [x, y, z] = fields.numbers(`Result>${name}`, 3);
      return [x, y, z];
    },
  );
  const up = unit(scaled(axis, axis[1] < 0 ? -1 : 1));
  const toSource = unit(difference(source, scaled(up, dot(source, up))));
  const place = (vector: Triple): Triple => [dot(vector, toSource), dot(vector, cross(up, toSource)), dot(vector, up)];
  const [width, height] = fields.numbers('Object Radiograph>pitch', 2);
  const vertical = place(unit(cross(normal, horizontal)));
  const [right, down] = [scaled(place(unit(horizontal)), width), scaled(vertical, vertical[2] > 0 ? -height : height)];
  const [columns, rows] = turn.quarters % 2 === 0 ? [stored.columns, stored.rows] : [stored.rows, stored.columns];
  const middle = sum(place(reference), scaled(right, (columns - 1) / 2), scaled(down, (rows - 1) / 2));
  return { source: place(source), middle, ...storedSteps(turn, right, down) };
}

async function openSheet(metadata: string, folder: Folder): Promise<Reading> {
  const fields = await readTechniqueSheet(metadata);
  const numbers = (key: string, least: number) => {
    const found = (fields.text(key)?.match(/\d+([.,]\d+)?/g) ?? []).flatMap((text) => parseDecimal(text) ?? []);
    if (found.length >= least) return found;
    throw new InputError(`${metadata} does not give "${key}". Open the scan's .nsipro file.`);
  };
  const millimetres = (key: string) => numbers(key, 1)[0] * (/\[in/i.test(fields.text(key) ?? '') ? 25.4 : 1);
  const kind = fields.text('Type|Scan type') ?? '';
  if (/heli[xc]|vortex|spiral/i.test(kind)) throw refusedTrajectory(metadata, `the trajectory "${kind.slice(0, 40)}"`);
  const [width, height] = numbers('Pixel pitch', 2).map((micrometres) => micrometres / 1000);
  const setup = coneSetup(metadata, millimetres('Source to object'), millimetres('Source to detector'), [
    width,
    height,
  ]);
  const [count] = numbers('# Projections', 1);
  if (!(count <= limits.views)) throw fields.fault('# Projections', `which must be at most ${limits.views}`);
  const flip = fields.text('Flip') ?? '';
  const turn = turnOf(
    fields,
    'Rotation',
    Number.parseInt(fields.text('Rotation') ?? '', 10) || 0,
    /horiz|both/i.test(flip),
    /vert|both/i.test(flip),
  );
  const { columnStep, rowStep } = storedSteps(turn, [0, width, 0], [0, 0, -height]);
  const pose: Pose = { source: [1, 0, 0], middle: [-1, 0, 0], columnStep, rowStep };
  const warnings = [
    'There is no .nsipro file, so the distances are the nominal ones of the technique sheet, and one even turn is assumed.',
    unconfirmedDirection('North Star'),
    ...(/[1-9]/.test(fields.text('Crop') ?? '')
      ? [`The crop (${fields.text('Crop')}) is not used: the whole images are read.`]
      : []),
  ];
  const [columns, rows] = numbers('ROI', 2);
  const promised = {
    metadata,
    count,
    angles: evenAngles(count, 360 / count),
    size: { rows, columns },
    sizeMayDiffer: true,
  };
  return {
    ...(await imagesOf(folder, promised, warnings)),
    setup,
    defaults: fitTrajectory(metadata, [pose], []).orientation,
    warnings,
  };
}

async function imagesOf(folder: Folder, promised: Promised, warnings: string[]) {
  const views = await matchViews(promised, longestSeries(await subfolderOrSelf(folder, /^radiographs/i)), warnings);
  const corrections = await subfolderOrSelf(folder, /^corrections/i);
  const frame = (name: string) => {
    const file = findFile(corrections, name);
    if (file === undefined) warnings.push(`Corrections/${name} is missing, and these raw counts need it.`);
    return file === undefined ? undefined : openFrames([file], views.projections);
  };
  const defects = findFile(corrections, /\.defect$/i);
  if (defects)
    warnings.push(`${path.basename(defects)} is not used. Set defects=true to find faulty pixels from the images.`);
  return { ...views, flats: await frame('gain0.tif'), darks: await frame('offset.tif') };
}
