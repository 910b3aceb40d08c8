import { InputError } from '../../model/errors';
import { wholeRange } from '../../model/range';
import type { ImageStack, ScanChoice } from '../../model/scan';
import { sinogramViews } from '../images/stack';
import { readMatlabFile } from '../matlab/matlab-file';
import { elementCount, type MatlabVariable } from '../matlab/variable';
import { toDegrees } from '../text/angle-file';
import { listed, type Picked, type Reading, type ScanFormat } from './format';
import { coneSetup, unconfirmed } from './vendors/conventions';

/** MATLAB files: the University of Helsinki's `CtData` structure, or a bare sinogram or stack. */
export const matlabFormat: ScanFormat = {
  id: 'matlab',
  fileName: /\.mat$/i,
  isContainer: true,
  open: (file, _, picked) => openMatlabScan(file, picked),
};

async function openMatlabScan(file: string, { source }: Picked): Promise<Reading> {
  const variables = await readMatlabFile(file);
  const { data, choice } = pickData(file, variables, source.choices?.variable);
  const parent = data.name.slice(0, data.name.lastIndexOf('.') + 1);
  const parameter = (name: string) => variables.find((one) => one.name === `${parent}parameters.${name}`);
  const isHelsinki = parameter('distanceSourceOrigin') !== undefined;
  const angleList =
    parameter('angles') ??
    variables.find((one) => /(^|\.)(angles?|thetas?)$/i.test(one.name) && data.size.includes(elementCount(one)));
  const angles = angleList && toDegrees(await angleList.numbers(), isHelsinki ? 'degrees' : '', file);
  const warnings = angles?.warnings ?? [];

  const viewAxis = viewAxisOf(file, data, {
    chosen: source.choices?.viewAxis,
    views: angles?.degrees.length,
    isHelsinki,
  });
  const isFlat = data.size.length === 2;
  const images = data.images(!isFlat && viewAxis === 2);
  const projections = isFlat ? sinogramViews(viewAxis === 1 ? transposed(images) : images) : images;
  if (angles && angles.degrees.length !== projections.count) {
    throw new InputError(
      `${file} has ${angles.degrees.length} angles for ${projections.count} views. Check ${angleList?.name}.`,
    );
  }
  if (!isHelsinki)
    warnings.push(
      `${data.name} (${data.size.join(' × ')}) is taken for the projections, with the views along axis ${viewAxis}.`,
    );
  if (isHelsinki && !isFlat)
    warnings.push(
      unconfirmed("The row order of Helsinki's 3D layout", 'If the result is upside down, set flipRows=true.'),
    );
  const axisOptions = (isFlat ? [1, 2] : [2, 3]).map((axis) => ({
    value: `${axis}`,
    label: `Axis ${axis} (${data.size[axis - 1]} views)`,
  }));
  return {
    projections,
    angles: angles?.degrees,
    setup: isHelsinki ? await helsinkiSetup(file, parameter, isFlat) : {},
    // MATLAB's images are rows × columns × views, and the rows run fastest.
    defaults: viewAxis === 3 ? { transpose: true } : {},
    warnings,
    choices: [choice, { key: 'viewAxis', title: 'Views along', value: `${viewAxis}`, options: axisOptions }],
  };
}

function pickData(file: string, variables: readonly MatlabVariable[], chosen?: string) {
  const isImages = ({ size, isText }: MatlabVariable) =>
    !isText && [2, 3].includes(size.length) && size.every((length) => length > 1);
  const isNamed = ({ name }: MatlabVariable) => Number(/sino|proj/i.test(name));
  const candidates = variables
    .filter(isImages)
    .sort((a, b) => isNamed(b) - isNamed(a) || elementCount(b) - elementCount(a));
  if (candidates.length === 0) throw new InputError(`${file} holds no sinogram. Save one as a real matrix.`);
  const data = candidates.find(({ name }) => name === (chosen ?? name));
  if (!data)
    throw new InputError(
      `${file} has no matrix ${chosen}. Choose from: ${listed(
        candidates.map(({ name }) => name),
        8,
      )}.`,
    );
  const options = candidates.map(({ name, size }) => ({ value: name, label: `${name} (${size.join(' × ')})` }));
  return { data, choice: { key: 'variable', title: 'Projections', value: data.name, options } satisfies ScanChoice };
}

/** From 1, as MATLAB counts. `radon` puts the views last; Helsinki puts them last but one. */
function viewAxisOf(
  file: string,
  { size }: MatlabVariable,
  hints: { chosen?: string; views?: number; isHelsinki: boolean },
): number {
  const axes = hints.isHelsinki ? [size.length - 1, size.length] : [size.length, size.length - 1];
  if (hints.chosen === undefined) return axes.find((axis) => size[axis - 1] === hints.views) ?? axes[0];
  if (axes.includes(Number(hints.chosen))) return Number(hints.chosen);
  throw new InputError(`viewAxis cannot be ${hints.chosen} for ${file}. It takes ${axes.sort().join(' or ')}.`);
}

function transposed(image: ImageStack): ImageStack {
  const { rows: columns, columns: rows } = image;
  return {
    count: 1,
    rows,
    columns,
    async read(_, { first, end }) {
      const stored = await image.read(0, wholeRange(image.rows));
      return new Float32Array((end - first) * columns).map(
        (_, i) => stored[(i % columns) * rows + first + Math.floor(i / columns)],
      );
    },
  };
}

async function helsinkiSetup(file: string, parameter: (name: string) => MatlabVariable | undefined, isFlat: boolean) {
  const unit = Buffer.from((await parameter('distanceUnit')?.numbers()) ?? []).toString('latin1') || 'mm';
  if (unit !== 'mm') throw new InputError(`${file} gives its distances in ${unit.slice(0, 20)}. Save them in mm.`);
  const number = async (name: string) => (await parameter(name)?.numbers())?.[0];
  const pixel =
    (await number('pixelSizePost')) ?? ((await number('pixelSize')) ?? 0) * ((await number('binningPost')) ?? 1);
  const [toAxis = 0, toDetector = 0] = [await number('distanceSourceOrigin'), await number('distanceSourceDetector')];
  return {
    ...coneSetup(file, toAxis, toDetector, [pixel, pixel]),
    beam: isFlat ? 'fan' : 'cone',
    values: 'lineIntegrals',
    offset: [0, 0],
  };
}
