import { norm } from '../../math/vectors';
import { type Analysis, type CurvesView, countingAxis, dialAt, type Focus, type ImageView } from '../raw-data';
import type { SlabFit, SlabProblem } from './fit-slab';
import { basisTitles, type GalerkinSettings } from './parameters';
import { byFace, depthAxis } from './raw-data';

interface Rival {
  readonly basis: GalerkinSettings['basis'];
  readonly fit: SlabFit;
}

export function analyseSlab(slab: SlabProblem, fit: SlabFit, rival: Rival, focus: Focus): Analysis {
  const { setup, data, settings, drawn } = slab;
  const source = dialAt(focus, { id: 'source', title: 'Source', count: data.sources.length }, data.sources.length >> 1);
  const overDepth = { kind: 'curves' as const, x: depthAxis('Depth', drawn) };
  const profile = (coefficient: 'diffusion' | 'absorption', title: string, unit: string): CurvesView => ({
    ...overDepth,
    title,
    unit,
    hint: 'Lines: the borders of the cells',
    series: [
      { label: basisTitles[settings.basis], values: fit[coefficient] },
      { label: basisTitles[rival.basis], style: 'dashed', values: rival.fit[coefficient] },
    ],
    marks: Array.from({ length: settings.cells - 1 }, (_, border) => ((border + 1) * setup.length) / settings.cells),
  });
  const light: CurvesView = {
    ...overDepth,
    title: 'Light field',
    unit: '',
    logarithmic: 'y',
    marks: [data.sources[source.position]],
    series: [{ label: 'Photon density', values: fit.light[source.position] }],
  };
  return {
    dials: [source],
    figures: [
      { title: 'Misfit', value: (100 * norm(fit.residuals)) / Math.sqrt(fit.residuals.length), unit: '%' },
      ...fit.steps.slice(-1).map(({ lambda }) => ({ title: 'λ', value: lambda, unit: '' })),
    ],
    views: [
      profile('diffusion', 'Diffusion', 'mm'),
      ...(settings.unknowns === 'both' ? [profile('absorption', 'Absorption', '1/mm')] : []),
      ...[strip(slab, fit), light, residualCurves(slab, fit), convergence(fit)],
    ],
  };
}

function strip({ setup, drawn }: SlabProblem, { diffusion }: SlabFit): ImageView {
  const values = diffusion.filter((_, index) => drawn[index + 1] !== drawn[index]);
  const step = setup.length / (values.length - 1);
  return {
    kind: 'image',
    title: 'The slab',
    unit: 'mm',
    colourMap: 'Viridis',
    values,
    isMap: true,
    x: { title: 'Depth', unit: 'mm', first: 0, step, count: values.length },
    y: { title: '', unit: '', first: 0, step: setup.length / 4, count: 1 },
  };
}

function residualCurves({ setup, data }: SlabProblem, { residuals }: SlabFit): CurvesView {
  const [scale, unit] = setup.noise > 0 ? [setup.noise, 'σ'] : [0.01, '%'];
  return {
    kind: 'curves',
    title: 'Residuals',
    x: depthAxis('Source depth', data.sources),
    unit,
    series: byFace(residuals.map((residual) => residual / scale)),
    actions: Array.from(data.sources, (_, source) => ({ dials: { source } })),
  };
}

function convergence({ steps }: SlabFit): CurvesView {
  return {
    kind: 'curves',
    title: 'Convergence',
    x: countingAxis('Step', steps.length),
    unit: '',
    logarithmic: 'y',
    series: [
      { label: 'Misfit', values: Float32Array.from(steps, ({ misfit }) => misfit) },
      { label: 'λ', values: Float32Array.from(steps, ({ lambda }) => lambda) },
    ],
  };
}
