import type { Work } from '../../compute/resources';
import { referTo } from '../../compute/task';
import { indexOfLeast } from '../../math/minimise';
import { mean } from '../../math/summaries';
import type { Scan } from '../../model/scan';
import {
  type Analysis,
  type Curve,
  type CurvesView,
  countingAxis,
  dialAt,
  type Focus,
  type ImageView,
  toneOfGroup,
} from '../raw-data';
import type { CountData } from './count-data';
import { tabulatePovm } from './counter';
import { appraisePovm } from './measures';
import { fitModels } from './model-fit';
import { probeMap } from './raw-data';
import type { Povm } from './solver/newton';

export const analysisTasks = [fitModels, tabulatePovm, appraisePovm];

interface Tomogram {
  readonly scan: Scan;
  readonly data: CountData;
  readonly povm: Povm;
  readonly photons: number;
}

export async function analysePovm(tomogram: Tomogram, focus: Focus, work: Work): Promise<Analysis> {
  const { scan, data, povm, photons } = tomogram;
  const models = await work.cache.remember([fitModels.name, referTo(scan)], () => work.pool.run(fitModels, data, work));
  const labels = models.map(({ title }) => title);
  const modelDial = dialAt(
    focus,
    { id: 'model', title: 'Model', count: labels.length, labels },
    indexOfLeast(models.map(({ misfit }) => misfit)),
  );
  const outcomes = Array.from({ length: data.frequencies.columns }, (_, clicks) => String(clicks));
  const outcomeDial = dialAt(focus, { id: 'outcome', title: 'Outcome', count: outcomes.length, labels: outcomes }, 1);
  const [{ counter, figures }, outcome] = [models[modelDial.position], outcomeDial.position];
  const model = await work.cache.remember(
    [tabulatePovm.name, counter, photons],
    () => work.pool.run(tabulatePovm, { counter, photons }, work),
    ({ byteLength }) => byteLength,
  );
  const { fidelities, residuals, wigner } = await work.pool.run(
    appraisePovm,
    { ...data, povm: povm.values, model, photons, outcome },
    work,
  );
  const judged = fidelities.filter(Number.isFinite);
  return {
    dials: [modelDial, outcomeDial],
    figures: [
      { title: 'Mean infidelity', value: 1 - mean(judged), unit: '' },
      { title: 'Worst', value: 1 - Math.min(...judged), unit: '' },
      ...figures,
    ],
    views: [
      ...[outcomeCurves(tomogram, model), wignerCut(wigner, outcome), povmMap(tomogram), infidelityCurve(fidelities)],
      {
        ...probeMap(data, 'Residuals', residuals),
        hint: 'F Π − P, in shot noise',
        unit: 'σ',
        colourMap: 'Blue to red',
      },
      convergence(povm),
    ],
  };
}

const shownPhotons = 300;
const probedPhotons = ({ data, photons }: Tomogram) => Math.max(2, Math.min(photons, Math.floor(data.largestMean) + 1));

/** Above the largest mean the tomogram means nothing, so the views end there. Both count from 1, for their log axes. */
function evenInLogarithm(tomogram: Tomogram): number[] {
  return Array.from({ length: shownPhotons }, (_, index) =>
    Math.round(probedPhotons(tomogram) ** (index / (shownPhotons - 1))),
  );
}

function outcomeCurves(tomogram: Tomogram, model: Float32Array): CurvesView {
  const { povm, photons, data } = tomogram;
  const places = Float32Array.from(new Set(evenInLogarithm(tomogram)));
  const curvesOf = (outcome: number): Curve[] => {
    const curve = (values: Float32Array) => ({
      label: '',
      tone: toneOfGroup(outcome),
      values: places.map((place) => values[outcome * photons + place - 1]),
    });
    return [curve(povm.values), { ...curve(model), style: 'dashed' }];
  };
  return {
    kind: 'curves',
    title: 'POVM',
    hint: 'The model is dashed',
    unit: 'Probability',
    logarithmic: 'x',
    x: { title: 'Photons + 1', unit: '', values: places },
    series: Array.from({ length: data.frequencies.columns }, (_, outcome) => curvesOf(outcome))
      .filter(([found]) => found.values.some((chance) => chance > 0))
      .flat(),
  };
}

function povmMap(tomogram: Tomogram): ImageView {
  const { povm, photons, data } = tomogram;
  const places = evenInLogarithm(tomogram);
  const outcomes = data.frequencies.columns;
  return {
    kind: 'image',
    title: 'POVM as a map',
    unit: '',
    colourMap: 'Viridis',
    y: countingAxis('Outcome', outcomes, 0),
    x: {
      title: 'log₁₀ (photons + 1)',
      unit: '',
      first: 0,
      step: Math.log10(probedPhotons(tomogram)) / (shownPhotons - 1),
      count: shownPhotons,
    },
    values: new Float32Array(outcomes * shownPhotons).map(
      (_, at) => povm.values[Math.floor(at / shownPhotons) * photons + places[at % shownPhotons] - 1],
    ),
  };
}

function wignerCut(
  { radii, found, expected }: Record<'radii' | 'found' | 'expected', Float32Array>,
  outcome: number,
): CurvesView {
  return {
    kind: 'curves',
    title: 'Wigner function',
    hint: `Outcome ${outcome}`,
    unit: 'W',
    x: { title: 'ρ', unit: '', values: radii },
    series: [
      { label: 'Found', values: found },
      { label: 'Model', style: 'dashed', values: expected },
      {
        label: 'Negative',
        style: 'filled',
        tone: 'red',
        values: found.map((value) => (value < 0 ? value : Number.NaN)),
      },
    ],
  };
}

function infidelityCurve(fidelities: Float64Array): CurvesView {
  return {
    kind: 'curves',
    title: 'Infidelity',
    hint: 'Click an outcome for its Wigner function',
    unit: '',
    logarithmic: 'y',
    x: countingAxis('Outcome', fidelities.length, 0),
    series: [
      {
        label: '1 − fidelity',
        style: 'dotted-line',
        values: Float32Array.from(fidelities, (fidelity) => 1 - fidelity),
      },
    ],
    actions: Array.from(fidelities, (_, outcome) => ({ dials: { outcome } })),
  };
}

function convergence({ stages }: Povm): CurvesView {
  const steps = stages.flat();
  return {
    kind: 'curves',
    title: 'Convergence',
    hint: 'Lines part the stages',
    unit: '',
    logarithmic: 'y',
    x: countingAxis('Step', steps.length),
    series: [
      { label: 'f', values: Float32Array.from(steps, ({ objective }) => objective) },
      { label: 'KKT', values: Float32Array.from(steps, ({ optimality }) => optimality) },
    ],
    marks: stages.slice(1).map((_, index) => stages.slice(0, index + 1).flat().length + 0.5),
  };
}
