import { rowsOf } from '../../math/dense/matrix';
import type { RawData } from '../instrument';
import { type CurvesView, countingAxis, type ImageView } from '../raw-data';
import { frameAt } from '../shared/frame-runs';
import { type CountData, readCountData } from './count-data';
import { photonChances, poissonChance } from './probes';
import type { CounterSetup } from './setup';

export const counterRawData: RawData<CounterSetup> = {
  async overview({ scan }, work) {
    const data = await readCountData(scan, work);
    const map = probeMap(data, 'All probes', Float32Array.from(data.frequencies.values));
    return {
      frames: data.means.length,
      frameTitle: 'Probe',
      figures: [{ title: 'Largest mean', value: data.largestMean, unit: 'photons' }],
      views: [{ ...map, colourMap: 'Viridis', rowsAreFrames: true }],
    };
  },
  async frame({ scan, setup }, probe, work) {
    const { frequencies, means } = await readCountData(scan, work);
    return [histogram(frameAt(rowsOf(frequencies), probe)), pulse(means[probe], setup.photonCutoff)];
  },
};

export function probeMap({ frequencies }: CountData, title: string, values: Float32Array): ImageView {
  const [x, y] = [countingAxis('Outcome', frequencies.columns, 0), countingAxis('Probe', frequencies.rows)];
  return { kind: 'image', title, x, y, unit: '', values };
}

/** A counter that never saturates would follow the Poisson curve of the same mean. */
function histogram(shares: Float64Array): CurvesView {
  const meanClicks = shares.reduce((sum, share, clicks) => sum + share * clicks, 0);
  return {
    kind: 'curves',
    title: 'Clicks',
    x: countingAxis('Outcome', shares.length, 0),
    unit: 'Share',
    series: [
      { label: 'Measured', style: 'bars', values: Float32Array.from(shares) },
      {
        label: 'Poisson',
        style: 'dashed',
        values: Float32Array.from(shares, (_, clicks) => poissonChance(clicks, meanClicks)),
      },
    ],
  };
}

function pulse(mean: number, cutoff: number): CurvesView {
  const { first, chances } = photonChances(mean, cutoff);
  return {
    kind: 'curves',
    title: 'Photons in the pulse',
    hint: `Mean ${Number(mean.toPrecision(5))}`,
    unit: 'Probability',
    x: countingAxis('Photons', chances.length, first),
    series: [{ label: 'Poisson', style: 'filled', values: Float32Array.from(chances) }],
  };
}
