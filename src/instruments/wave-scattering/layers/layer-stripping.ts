import { type RunOptions, stepOf } from '../../../compute/pool';
import { referTo } from '../../../compute/task';
import type { Grid } from '../../../model/grid';
import type { VolumeHeader } from '../../../model/volume';
import type { Method } from '../../instrument';
import { type Analysis, countingAxis, dialAt, type Focus, mapOn } from '../../raw-data';
import { profileViews } from '../../shared/map-profile';
import { misfitCurve } from '../../shared/misfit-curve';
import { solvedPlan } from '../../shared/solved-plan';
import { coefficientHeader, lengthUnit, type ScatteringSetup } from '../tank';
import { readTraces } from '../traces';
import { checkLayerSettings, layerWarnings } from './advice';
import { fitMedium, linearise, type MediumFit, updateContrast } from './fit-medium';
import { type LayerParameters, layerParameters } from './parameters';
import { type StrippedLayers, stripLayers } from './strip-layers';

export const layerStripping: Method<ScatteringSetup, LayerParameters> = {
  id: 'layer-stripping',
  title: 'Layer stripping',
  summary:
    'Steps down through the Laplace rates from a fitted tail, with no first guess (after Beilina and Klibanov 2007).',
  parameters: layerParameters,
  tasks: [linearise, updateContrast, stripLayers],
  async plan(problem, work) {
    const { scan, setup, parameters } = problem;
    const { tail, output, fitMax, fitMin, fitLayers, fitSteps, fitDamping, cMax } = parameters;
    const data = await readTraces(problem, work);
    const { grid } = data.tank;
    checkLayerSettings(data, parameters, work.memoryBytes);
    const fitted = (options: RunOptions) =>
      work.cache.share(
        [linearise.name, referTo(scan), setup, grid, fitMax, fitMin, fitLayers, fitSteps, fitDamping, cMax],
        options,
        (shared) => fitMedium(data, parameters, work.pool, shared),
        ({ media }) => media.length * media[0].byteLength,
      );
    const fieldHeader: VolumeHeader = { ...coefficientHeader(grid), quantity: 'ln(w / w empty)' };
    return solvedPlan(problem, work, {
      id: 'layer-stripping',
      header: output === 'logField' ? fieldHeader : coefficientHeader(grid),
      warnings: [...data.warnings, ...layerWarnings(data, parameters)],
      async solve(options) {
        const fit = tail === 'fit' ? await fitted(stepOf(options, 0, 0.9)) : undefined;
        const input = { data, parameters, medium: fit?.media.at(-1) };
        const stripped = await work.pool.run(stripLayers, input, stepOf(options, fit ? 0.9 : 0, 1));
        const values = output === 'logField' ? stripped.logField : stripped.layers[parameters.layers - 1].coefficients;
        return { values, stripped, fit };
      },
      analyse({ stripped, fit }, focus) {
        const parts = [layerAnalysis(stripped, grid, focus), ...(fit ? [fitAnalysis(fit, grid, focus)] : [])];
        return { figures: [], views: parts.flatMap(({ views }) => views), dials: parts.flatMap(({ dials }) => dials) };
      },
    });
  },
};

type Part = Required<Omit<Analysis, 'figures'>>;

function layerAnalysis({ layers, tail }: StrippedLayers, grid: Grid, focus: Focus): Part {
  const dial = dialAt(focus, { id: 'layer', title: 'Layer', count: layers.length }, layers.length - 1);
  const series = [
    { label: 'Of c', values: Float32Array.from(layers, ({ change }) => 100 * change) },
    { label: 'Of the tail’s gradient', values: Float32Array.from(layers, ({ tailChange }) => 100 * tailChange) },
  ].filter(({ values }) => values.some((change) => change > 0));
  return {
    views: [
      ...profileViews(coefficientHeader(grid), layers[dial.position].coefficients, focus, 'y'),
      {
        ...mapOn(grid, lengthUnit),
        title: 'Tail',
        hint: 'ln(w / w empty)',
        unit: '',
        colourMap: 'Inferno',
        values: tail,
      },
      {
        kind: 'curves',
        title: 'Change per layer',
        unit: '%',
        logarithmic: 'y',
        x: countingAxis('Layer', layers.length),
        series,
      },
    ],
    dials: [dial],
  };
}

function fitAnalysis({ media, misfits }: MediumFit, grid: Grid, focus: Focus): Part {
  const dial = dialAt(focus, { id: 'fit', title: 'Fit step', count: media.length }, media.length - 1);
  const values = Float32Array.from(media[dial.position]);
  return {
    views: [
      { ...mapOn(grid, lengthUnit), title: 'Fitted medium', unit: '', colourMap: 'Viridis', values },
      misfitCurve(misfits, dial.position + 1),
    ],
    dials: [dial],
  };
}
