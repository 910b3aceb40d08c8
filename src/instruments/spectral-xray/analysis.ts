import { type Matrix, matrixOf, rowOf, rowsOf } from '../../math/dense/matrix';
import { clamp } from '../../math/scalar';
import { quantile } from '../../math/summaries';
import type { PlanePoint } from '../../model/drawing';
import {
  type Analysis,
  type CurvesView,
  countingAxis,
  dialAt,
  type Focus,
  type ImageView,
  type TableView,
} from '../raw-data';
import type { MeasuredView, SpectralData } from './counts';
import type { Decomposition, Round } from './decompose';
import { misfitOf } from './misfit';
import type { FitSettings } from './parameters';
import { binNames, detectorMap } from './raw-data';
import type { SpectralSetup } from './setup';

interface Shown {
  readonly setup: SpectralSetup;
  readonly data: SpectralData;
  readonly settings: FitSettings;
  readonly view: number;
}

/** One view after the round that the operator has picked, or else after the last. */
export function analyseView({ setup, data, settings, view }: Shown, solved: Decomposition, focus: Focus): Analysis {
  const { rounds } = solved;
  const dial = dialAt(focus, { id: 'round', title: 'Round', count: rounds.length }, rounds.length - 1);
  const values = Float64Array.from(rounds[dial.position].masses ?? solved.masses);
  const masses = { rows: setup.materials.length, columns: data.rows * data.columns, values };
  const measured = data.view(view);
  const residuals = misfitOf(measured).residuals(masses);
  const map = detectorMap(setup, data);
  const images = rowsOf(masses).map(
    (row, material): ImageView => ({
      ...map,
      title: setup.materials[material],
      unit: 'g/cm²',
      values: Float32Array.from(row),
    }),
  );
  const { pixel, at } = pickedPixel(map, focus.point);
  const picking = {
    picksPoint: true,
    hint: 'Click for a pixel’s counts',
    overlays: [{ kind: 'dots', points: [at], tone: 'amber' }],
  } as const;
  return {
    figures: [
      { title: 'Misfit', value: rounds[dial.position].misfit, unit: '' },
      { title: 'Rounds', value: rounds.length, unit: '' },
      { title: 'Newton steps', value: rounds.reduce((sum, { newtonSteps }) => sum + newtonSteps, 0), unit: '' },
    ],
    views: [
      ...overlayOf(images),
      ...(rounds.length > 1 ? [misfitCurve(rounds, settings.tolerance, dial.position)] : []),
      ...images,
      { ...map, ...picking, title: 'Residual', unit: 'σ', colourMap: 'Inferno', values: rootMeanSquares(residuals) },
      pixelTable(setup, measured, residuals, pixel),
      costAbout(setup, measured, masses, pixel),
    ],
    dials: rounds.length > 1 ? [dial] : [],
  };
}

/** The last material, which is the agent, in colour over the one before it, which is the bone. */
function overlayOf(images: readonly ImageView[]): ImageView[] {
  if (images.length < 2) return [];
  const [below, agent] = images.slice(-2);
  const tint = {
    label: agent.title,
    tone: 'green',
    values: agent.values,
    full: Math.max(quantile(agent.values, 0.998), 1e-6),
  } as const;
  return [{ ...below, title: `${agent.title} over ${below.title}`, tints: [tint] }];
}

function misfitCurve(rounds: readonly Round[], tolerance: number, shown: number): CurvesView {
  return {
    kind: 'curves',
    title: 'Misfit by round',
    unit: 'σ²',
    logarithmic: 'y',
    marks: [shown + 1],
    x: countingAxis('Round', rounds.length),
    series: [
      { label: 'Misfit', style: 'dotted-line', values: Float32Array.from(rounds, ({ misfit }) => misfit) },
      { label: 'Tolerance', style: 'dashed', values: Float32Array.from(rounds, () => tolerance) },
    ],
    actions: rounds.map((_, round) => ({ dials: { round } })),
  };
}

function rootMeanSquares(residuals: Matrix): Float32Array {
  const bins = rowsOf(residuals);
  return Float32Array.from(bins[0], (_, pixel) =>
    Math.sqrt(bins.reduce((sum, bin) => sum + bin[pixel] ** 2, 0) / bins.length),
  );
}

/** The pixel nearest to a click, or else the middle one. */
function pickedPixel({ x, y }: Pick<ImageView, 'x' | 'y'>, point?: PlanePoint): { pixel: number; at: PlanePoint } {
  const [column, row] = [x, y].map(({ first, step, count }, axis) =>
    point ? clamp(Math.round((point[axis] - first) / step), 0, count - 1) : Math.floor(count / 2),
  );
  return { pixel: row * x.count + column, at: [x.first + column * x.step, y.first + row * y.step] };
}

function pixelTable(setup: SpectralSetup, { counts }: MeasuredView, residuals: Matrix, pixel: number): TableView {
  return {
    kind: 'table',
    title: 'Counts of the marked pixel',
    columns: ['Bin', 'Counts', 'Fit − counts, σ'],
    rows: binNames(setup).map((name, bin) => [name, rowOf(counts, bin)[pixel], rowOf(residuals, bin)[pixel]]),
  };
}

const depthAxis = { title: 'Added optical depth', unit: '', first: -2, step: 0.1, count: 101 };

/** The paper's Figure 2: a pixel's misfit is convex below its masses, and flat far above them. */
function costAbout(setup: SpectralSetup, { counts, model }: MeasuredView, masses: Matrix, pixel: number): CurvesView {
  const { first, step, count } = depthAxis;
  const repeated = matrixOf(counts.rows, count, (bin) => rowOf(counts, bin)[pixel]);
  const misfit = misfitOf({ counts: repeated, shape: { columns: count, rows: 1 }, model });
  const series = setup.materials.map((label, varied) => {
    const perDepth = 1 / quantile(rowOf(model.attenuation, varied), 0.5);
    const trials = matrixOf(
      masses.rows,
      count,
      (material, i) => rowOf(masses, material)[pixel] + (material === varied ? (first + i * step) * perDepth : 0),
    );
    return { label, values: rootMeanSquares(misfit.residuals(trials)) };
  });
  return {
    kind: 'curves',
    title: 'Its residual, as one mass changes',
    x: depthAxis,
    unit: 'σ',
    logarithmic: 'y',
    series,
  };
}
