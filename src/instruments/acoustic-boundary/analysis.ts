import { type CurvesView, countingAxis, type ImageView } from '../raw-data';
import type { Echoes } from './echoes';
import type { Spectrum } from './spectrum';

export function spectrumCurve({ ranks, sizes }: Spectrum, alpha: number): CurvesView {
  return {
    kind: 'curves',
    title: 'Spectrum of K',
    hint: 'Estimated',
    unit: '',
    logarithmic: 'y',
    x: { title: 'Rank', unit: '', values: ranks },
    series: [
      { label: 'Over the largest', values: sizes },
      { label: 'Cut at √α', values: sizes.map(() => Math.sqrt(alpha)), style: 'dashed', tone: 'amber' },
    ],
  };
}

export function driveImage({ faces, sources, steps, timeStep }: Echoes, drive: Float64Array): ImageView {
  return {
    kind: 'image',
    title: 'Control',
    hint: 'The drive that makes this harmonic',
    unit: '',
    colourMap: 'Blue to red',
    x: countingAxis('Source along the wall', sources.length),
    y: { title: 't', unit: 'µs', first: 0, step: timeStep, count: steps },
    values: Float32Array.from(
      drive,
      (value, index) => value / Math.sqrt(faces[sources[index % sources.length]].length),
    ),
  };
}
