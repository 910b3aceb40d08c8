import { dot } from '../../math/vectors';
import type { Grid } from '../../model/grid';
import { type Analysis, type CurvesView, type Figure, type ImageView, mapOn } from '../raw-data';
import { curvesByChannel, onlyAt } from '../shared/channels';
import { misfitCurve } from '../shared/misfit-curve';
import { mapOver } from '../shared/plane-grid';
import type { BeamData } from './beam-data';
import { partWithin } from './beams';
import type { DampingCurve } from './gas-model';
import { type LaserSetup, noiseOf } from './setup';

export interface SolvedFrame {
  readonly image: Float32Array;
  /** The map's path integral along every beam, in use or not. */
  readonly fitted: Float64Array;
  /** At the start and after each step. Like the noise, they are shares of the data's norm. */
  readonly misfits: readonly number[];
  readonly noise: number;
  readonly damping?: DampingCurve;
}

interface Measurement extends BeamData {
  readonly setup: LaserSetup;
  readonly used: readonly number[];
  readonly exclude: readonly number[];
}

export function analyseFrame(measurement: Measurement, solved: readonly SolvedFrame[], frame: number): Analysis {
  const { grid, beams, setup, used, exclude } = measurement;
  const { image, fitted, damping } = solved[frame];
  const measured = onlyAt(used, measurement.frames[frame]);
  const profiles: CurvesView = {
    ...curvesByChannel('Beam', beams.length, exclude),
    title: 'Profiles and fit',
    unit: 'm',
    series: [
      {
        label: 'Measured',
        style: 'dots',
        values: measured,
        errors: measured.map((integral) => noiseOf(setup, integral)),
      },
      { label: 'Fitted', values: Float32Array.from(fitted) },
    ],
  };
  return {
    figures: [
      ...plumeFigures(grid, image, setup.ambient),
      ...(damping ? [{ title: 'λ', value: damping.chosen, unit: '' }] : []),
    ],
    views: [
      mapUnderBeams(measurement, image),
      profiles,
      misfitOverNoise(solved[frame]),
      ...(damping ? [dampingView(damping)] : []),
    ],
  };
}

/** The centroid is that of the excess over the ambient air. */
function plumeFigures(grid: Grid, image: Float32Array, ambient: number): Figure[] {
  const excess = image.map((fraction) => Math.max(0, fraction - ambient));
  const total = (values: Float32Array) => values.reduce((sum, value) => sum + value, 0);
  const centroid = (axis: number) =>
    dot(
      excess,
      mapOver(grid, (x, y) => [x, y][axis]),
    ) / total(excess) || 0;
  return [
    { title: 'Peak', value: 100 * image.reduce((most, fraction) => Math.max(most, fraction)), unit: '%' },
    { title: 'Centroid x', value: centroid(0), unit: 'm' },
    { title: 'Centroid y', value: centroid(1), unit: 'm' },
    { title: '∫χ dA', value: total(image) * grid.spacing[0] * grid.spacing[1], unit: 'm²' },
  ];
}

function mapUnderBeams({ grid, beams, used }: Measurement, image: Float32Array): ImageView {
  const negatives = image.map((fraction) => Number(fraction < 0));
  return {
    ...mapOn(grid, 'm'),
    title: 'Concentration',
    unit: '%',
    colourMap: 'Viridis',
    values: image.map((fraction) => 100 * fraction),
    overlays: [{ kind: 'lines', isFine: true, lines: used.flatMap((beam) => partWithin(beams[beam], grid)) }],
    ...(negatives.includes(1) && { tints: [{ label: 'Negative', tone: 'red', values: negatives, full: 1.5 }] }),
  };
}

function misfitOverNoise({ misfits, noise }: SolvedFrame): CurvesView {
  const curve = misfitCurve(misfits, misfits.length - 1);
  const level = new Float32Array(misfits.length).fill(100 * noise);
  return { ...curve, series: [...curve.series, { label: 'Noise', style: 'dashed', values: level }] };
}

/** Figure 5 of the paper. */
function dampingView({ dampings, changes, chosen }: DampingCurve): CurvesView {
  return {
    kind: 'curves',
    title: 'Choice of λ',
    hint: 'Click to set the damping',
    unit: '',
    logarithmic: 'both',
    x: { title: 'λ', unit: '', values: Float32Array.from(dampings) },
    series: [{ label: 'Change of the first step', values: Float32Array.from(changes) }],
    marks: [chosen],
    actions: Array.from(dampings, (damping) => ({ settings: { damping: Number(damping.toPrecision(3)) } })),
  };
}
