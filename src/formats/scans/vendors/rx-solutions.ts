import path from 'node:path';
import { InputError } from '../../../model/errors';
import { limits } from '../../../model/limits';
import { openFileSeries } from '../../images/file-series';
import type { ImageSize } from '../../images/stack';
import { type Folder, findFile, foreignBaseName, stemOf, subfolderOrSelf } from '../../io/folder';
import { parseDecimal } from '../../text/decimal';
import { readText } from '../../text/decode';
import type { Fields } from '../../text/fields';
import { readXml } from '../../text/xml';
import type { Reading, ScanFormat } from '../format';
import type { NumberedFile } from '../series';
import { coneSetup, refusedTrajectory, unconfirmedDirection, unusedFields } from './conventions';
import { difference, fitTrajectory, fromAxisY, lengthOfVector, type Pose, scaled } from './trajectory';
import { evenAngles, longestSeries, matchViews } from './views';

const imageFolder = /^proj$/i;

/** RX Solutions (X-Act): `unireconstruction.xml`, the pose of each view in `geom.csv`, and the images in `Proj`. */
export const rxSolutionsFormat: ScanFormat = {
  id: 'rx-solutions',
  fileName: /^unireconstruction\.xml$/i,
  ownsFolder: (name) => imageFolder.test(name),
  open: openRxSolutions,
};

const corrections = ['offsetX', 'offsetY', 'tiltZ', 'scale', 'shearing', 'aspectRatio', 'trapezoidX', 'trapezoidY'];

async function openRxSolutions(metadata: string, folder: Folder): Promise<Reading> {
  const fields = await readXml(metadata);
  const [toAxis, toDetector] = ['sod', 'sdd'].map((key) => fields.positive(`acquisitioninfo>geometry>${key}`));
  const voxel = fields.positive(`${fields.has('volume_acquisition') ? 'volume_acquisition' : 'volume'}>voxelSize>X`);
  const pixel = (voxel * toDetector) / toAxis;
  const stated = coneSetup(metadata, toAxis, toDetector, [pixel, pixel]);
  const files = longestSeries(await subfolderOrSelf(folder, imageFolder));
  const warnings = [
    unconfirmedDirection('RX Solutions'),
    ...unusedFields(
      fields,
      corrections.map((key) => `correction>${key}`),
      'The axis is found from the images.',
    ),
    ...(/[1-9]/.test(`${fields.text('spot>horizontal')} ${fields.text('spot>vertical')}`)
      ? ["The focal spot's drift table is not used."]
      : []),
  ];
  const common = { name: path.basename(folder.path), warnings };
  const table = findFile(folder, 'geom.csv');
  if (table === undefined) return { ...common, setup: stated, ...(await withoutPoses(fields, files, warnings)) };

  const { edges, firstNumber } = await readEdges(table);
  const size = await sizeOf(files, edges[0], pixel);
  // The table's steps span half of the image.
  const poses = edges.map((edge) => ({
    ...edge,
    columnStep: scaled(edge.columnStep, 2 / size.columns),
    rowStep: scaled(edge.rowStep, 2 / size.rows),
  }));
  const { setup, angles, shifts, orientation } = fitTrajectory(table, poses, warnings);
  // The stated distances run along a beam that leans a little. They have more digits, and the same ratio.
  const agrees =
    Math.abs(setup.sourceToAxis / toAxis - 1) < 1e-3 && Math.abs(setup.sourceToDetector / toDetector - 1) < 1e-3;
  if (!agrees) warnings.push('The distances in geom.csv differ from sod and sdd. Those of geom.csv are used.');
  const isAxisMeasured =
    Math.abs(setup.offset[0]) > 0.05 * setup.pixel[0] && !fields.optionalNumber('correction>offsetX');
  return {
    ...common,
    ...(await matchViews(
      { metadata: table, count: angles.length, angles, shifts, size, firstNumber },
      files,
      warnings,
    )),
    setup: { ...setup, ...(agrees && { sourceToAxis: toAxis, sourceToDetector: toDetector }) },
    defaults: { ...orientation, ...(!isAxisMeasured && { centre: 'auto' }) },
  };
}

async function withoutPoses(fields: Fields, files: readonly NumberedFile[], warnings: string[]) {
  const [kind, turns] = [fields.text('profile>acquisition') ?? 'Normal', fields.optionalNumber('profile>turns') ?? 1];
  if (!/^normal$/i.test(kind) || turns !== 1)
    throw refusedTrajectory(fields.file, `a "${kind}" scan of ${turns} turns, and its geom.csv is missing`);
  warnings.push(
    'There is no geom.csv, so one even turn is assumed, with an upright detector at the height of the source.',
  );
  const count = fields.count('profile>images', limits.views);
  const views = await matchViews(
    { metadata: fields.file, count, angles: evenAngles(count, 360 / count), firstNumber: 0 },
    files,
    warnings,
  );
  return { ...views, defaults: { flipRows: true } };
}

/** The rows of `geom.csv`, as poses whose steps reach from the middle of the detector to its right and its bottom edge. */
async function readEdges(file: string): Promise<{ edges: Pose[]; firstNumber: number }> {
  const lines = (await readText(file)).split('\n').map((line) => line.trim());
  const first = lines.findIndex((line) => /[;,\t]-?\d/.test(line));
  const rows =
    first < 0
      ? []
      : lines
          .slice(first)
          .filter(Boolean)
          .map((line) => line.split(/[;\t]/.test(line) ? /[;\t]/ : ','));
  if (rows.length === 0 || rows.length > limits.views)
    throw new InputError(`${file} lists ${rows.length} views. Export it again.`);
  const edges = rows.map((cells, row) => {
    const numbers = cells.slice(1, 13).flatMap((cell) => parseDecimal(cell) ?? []);
    if (numbers.length < 12)
      throw new InputError(
        `Line ${first + row + 1} of ${file} does not give four points. Check that the file is whole.`,
      );
    const [source, middle, top, right] = [0, 3, 6, 9].map((at) => fromAxisY(numbers.slice(at)));
    return { source, middle, columnStep: difference(right, middle), rowStep: difference(middle, top) };
  });
  const numbers = rows.map(([name]) => Number(/\d*$/.exec(stemOf(foreignBaseName(name)).slice(-12))?.[0]));
  const gap = numbers.findIndex((number, row) => number !== numbers[0] + row);
  if (gap >= 0)
    throw new InputError(
      `Line ${first + gap + 1} of ${file} does not name the next image. Check that no line was lost.`,
    );
  return { edges, firstNumber: numbers[0] };
}

/** No file states the size of the images, so without them it follows from the detector's edges and the voxel size. */
async function sizeOf(files: readonly NumberedFile[], edge: Pose, pixel: number): Promise<ImageSize> {
  if (files.length > 0) {
    const { rows, columns } = await openFileSeries(files.map((file) => file.path));
    return { rows, columns };
  }
  const [columns, rows] = [edge.columnStep, edge.rowStep].map((half) => Math.round((2 * lengthOfVector(half)) / pixel));
  return { rows, columns };
}
