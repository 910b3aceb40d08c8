import { standardDeviation } from '../../math/summaries';
import type { RawData } from '../instrument';
import { type CurvesView, countingAxis, type ImageView } from '../raw-data';
import { checkFrameIndex } from '../shared/frame-checks';
import { lengthUnit, type MembraneSetup, sides } from './membrane';
import { meanOfShots, readRimRecords } from './rim-records';

/** The slopes come first, since on a clamped rim the heights do not move. */
const readings = [
  { name: 'slope', title: 'Slope' },
  { name: 'value', title: 'Height' },
] as const;

/** The unrolled rim against time. */
function rimImage(
  title: string,
  name: 'value' | 'slope',
  values: Float64Array,
  times: number,
  setup: MembraneSetup,
): ImageView {
  return {
    kind: 'image',
    title,
    unit: '',
    colourMap: 'Blue to red',
    values: Float32Array.from(values),
    x: countingAxis(`Sensor: ${(name === 'value' ? sides : setup.slopeSides).join(', ')}`, values.length / times),
    y: { title: 't', unit: lengthUnit, first: 0, step: setup.timeStep, count: times },
  };
}

function pathCurve(kicks: Float64Array, timeStep: number): CurvesView {
  const path = Float32Array.from(kicks);
  for (let step = 1; step < path.length; step++) path[step] += path[step - 1];
  return {
    kind: 'curves',
    title: 'Shaking',
    unit: '',
    series: [{ label: 'W', values: path }],
    x: { title: 't', unit: lengthUnit, first: timeStep / 2, step: timeStep, count: path.length },
  };
}

export const rimRawData: RawData<MembraneSetup> = {
  async overview(problem, work) {
    const { shots, times } = await readRimRecords(problem, work);
    const views = readings.flatMap(({ name, title }): ImageView[] => {
      const mean = meanOfShots(shots, name);
      const spread = mean.map((_, sample) => standardDeviation(shots.map((shot) => shot[name][sample])));
      return [
        rimImage(`${title}: mean`, name, mean, times, problem.setup),
        { ...rimImage(`${title}: spread`, name, spread, times, problem.setup), colourMap: 'Inferno' },
      ];
    });
    return { frames: shots.length, frameTitle: 'Shot', figures: [], views: shots.length > 1 ? views : [] };
  },
  async frame(problem, index, work) {
    const { shots, times } = await readRimRecords(problem, work);
    checkFrameIndex(index, shots.length, 'shot');
    const shot = shots[index];
    const images = readings.map(({ name, title }) => rimImage(title, name, shot[name], times, problem.setup));
    return shot.kicks ? [...images, pathCurve(shot.kicks, problem.setup.timeStep)] : images;
  },
};
