import { matrixFromRows, transposed } from '../../math/dense/matrix';
import type { RawData } from '../instrument';
import { countingAxis, type ImageView, type ViewAxis } from '../raw-data';
import { checkFrameIndex } from '../shared/frame-checks';
import { lengthUnit, type ScatteringSetup } from './tank';
import { logRatios, readTraces, type Traces } from './traces';

const timeAxis = ({ timeStep, times }: Traces): ViewAxis => ({
  title: 't',
  unit: lengthUnit,
  first: 0,
  step: timeStep,
  count: times,
});

/** `values` is [x][receiver]. */
function rimImage(title: string, x: ViewAxis, values: Float64Array): ImageView {
  const receivers = values.length / x.count;
  return {
    kind: 'image',
    title,
    unit: '',
    colourMap: 'Blue to red',
    rowsAreFrames: true,
    x,
    y: countingAxis('Receiver', receivers),
    values: Float32Array.from(transposed({ rows: x.count, columns: receivers, values }).values),
  };
}

const shownRates = 32;
/** The highest rate that is shown, times the grid's side. */
const widestDecay = 48;

function transformImage(data: Traces): ImageView {
  const { grid, cell } = data.tank;
  const step = widestDecay / (shownRates * (Math.max(...grid.size) - 1) * cell);
  const ratios = Array.from({ length: shownRates }, (_, index) => logRatios(data, (index + 1) * step));
  const rates = { title: 's', unit: '', first: step, step, count: shownRates };
  return rimImage('m(s) = ln(w / w empty)', rates, matrixFromRows(ratios).values);
}

export const traceRawData: RawData<ScatteringSetup> = {
  async overview(problem, work) {
    const data = await readTraces(problem, work);
    const scattered = data.traces.map((value, sample) => value - data.reference[sample]);
    return {
      frames: data.receivers.length,
      frameTitle: 'Receiver',
      figures: [],
      views: [
        { ...rimImage('Gather', timeAxis(data), data.traces), colourMap: 'Inferno' },
        rimImage('Less the reference', timeAxis(data), scattered),
        transformImage(data),
      ],
    };
  },
  async frame(problem, receiver, work) {
    const data = await readTraces(problem, work);
    const count = data.receivers.length;
    checkFrameIndex(receiver, count, 'receiver');
    const traceIn = (signals: Float64Array) =>
      new Float32Array(data.times).map((_, time) => signals[time * count + receiver]);
    const series = [
      { label: 'With the specimen', values: traceIn(data.traces) },
      { label: 'Empty tank', values: traceIn(data.reference), style: 'dashed' },
    ] as const;
    return [{ kind: 'curves', title: 'Trace', unit: '', x: timeAxis(data), series }];
  },
};
