import { clamp } from '../../../math/scalar';
import { coarsenedTo, type Grid } from '../../../model/grid';
import { degrees } from '../../../xray/geometry';
import { gridAroundObject } from '../../../xray/iterative/holds-object';
import type { MetalLevels } from '../../../xray/metal/levels';
import type { ModelSettings } from '../../../xray/metal/settings';
import { reproject, surveyTrace, type Trace } from '../../../xray/metal/trace';
import { type Analysis, type CurvesView, countingAxis, dialAt, type ImageView, type RawView } from '../../raw-data';
import { differenceMap, mapOf, type Showing, shownPixels, sideBySide } from './showing';

/** What one metal method adds to the analysis that all of them have. */
export interface MetalMethod {
  readonly levels: MetalLevels;
  /** For the methods that weigh rays. */
  readonly model?: ModelSettings;
  history?(grid: Grid): Promise<Readonly<Record<string, readonly number[]>>>;
}

const labels = ['The metal and its trace', 'Before and after'];

export async function analyseMetal(method: MetalMethod, showing: Showing): Promise<Analysis> {
  const { prepared, focus, work } = showing;
  const { levels, model } = method;
  const grid = coarsenedTo(await gridAroundObject(prepared, { ...showing.fullSlice, rotation: 0 }, work), shownPixels);
  const trace = await showing.remember(
    ['trace', grid],
    (surveying) => surveyTrace(prepared, grid, levels, model, surveying),
    ({ measured, rough }) => 5 * measured.byteLength + 2 * rough.byteLength,
  );
  const dial = dialAt(focus, { id: 'shown', title: 'Show', count: labels.length, labels });
  const shareOf = (rays: Float32Array) => (100 * rays.filter((value) => value > 0).length) / rays.length;
  return {
    figures: [
      { title: 'Metal above', value: levels.threshold, unit: `1/${showing.units.length}` },
      { title: 'Rays through metal', value: shareOf(trace.lengths), unit: '%' },
    ],
    views:
      dial.position === 0 ? traceViews(trace, grid, levels, showing) : await resultViews(trace, grid, method, showing),
    dials: [dial],
  };
}

/** From air to twice the bulk material, where streaks show. */
const softWindow = ({ bulk }: MetalLevels) => [0, 2 * bulk] as const;

function sinogramOf({ geometry: { angles, columns } }: Trace, title: string, values: Float32Array): ImageView {
  const step = degrees(angles[angles.length - 1] - angles[0]) / (angles.length - 1) || 1;
  const y = { title: 'Angle', unit: '°', first: degrees(angles[0]), step, count: angles.length };
  return { kind: 'image', title, unit: '', values, x: countingAxis('Column', columns, 0), y };
}

function traceViews(trace: Trace, grid: Grid, levels: MetalLevels, showing: Showing): RawView[] {
  const { rough, metal, measured, lengths, overlap, starved, weights } = trace;
  const [low, high] = showing.inUnits(Float32Array.from(softWindow(levels)));
  return [
    {
      ...mapOf(showing, grid, 'The metal', rough),
      window: [low, high],
      tints: [{ label: 'Metal', tone: 'red', values: metal, full: 1.2 }],
    },
    thresholdCurve(rough, levels, showing.units.length),
    {
      ...sinogramOf(trace, 'Its trace', measured),
      tints: [
        { label: 'Through metal', tone: 'blue', values: lengths.map((length) => Number(length > 0)), full: 2 },
        { label: 'Through two pieces', tone: 'green', values: overlap, full: 1 },
        { label: 'Starved', tone: 'red', values: starved, full: 1 },
      ],
    },
    ...(weights ? [{ ...sinogramOf(trace, 'Ray weights', weights), colourMap: 'Viridis' } as const] : []),
  ];
}

const thresholdSteps = 100;

function thresholdCurve(
  rough: Float32Array,
  { bulk, densest, threshold }: MetalLevels,
  lengthUnit: string,
): CurvesView {
  const step = Math.max(densest - bulk, bulk) / thresholdSteps;
  const counts = new Float32Array(thresholdSteps);
  for (const value of rough)
    if (value > bulk + step / 2) counts[clamp(Math.round((value - bulk) / step) - 1, 0, thresholdSteps - 1)]++;
  return {
    kind: 'curves',
    title: 'Threshold',
    hint: 'Click to set it',
    unit: 'pixels',
    logarithmic: 'y',
    marks: [threshold],
    x: { title: 'Attenuation', unit: `1/${lengthUnit}`, first: bulk + step, step, count: thresholdSteps },
    series: [{ label: 'In this slice', style: 'bars', values: counts.map((count) => count || Number.NaN) }],
    actions: Array.from(counts, (_, bin) => ({
      settings: { metalThreshold: Number((bulk + (bin + 1) * step).toPrecision(3)) },
    })),
  };
}

async function resultViews(
  trace: Trace,
  grid: Grid,
  { levels, history }: MetalMethod,
  showing: Showing,
): Promise<RawView[]> {
  const corrected = await showing.preview(grid);
  const [before, after, ...profiles] = sideBySide(
    showing,
    grid,
    { 'Filtered backprojection': trace.rough, Corrected: corrected },
    softWindow(levels),
  );
  const curves = Object.entries((await history?.(grid)) ?? {}).map(
    ([title, values]): CurvesView => ({
      kind: 'curves',
      title,
      unit: '',
      logarithmic: 'y',
      x: countingAxis('Iteration', values.length),
      series: [{ label: title, values: Float32Array.from(values) }],
    }),
  );
  return [
    ...[before, after, differenceMap(showing, grid, 'Corrected − before', corrected, trace.rough), ...profiles],
    sinogramOf(trace, 'The corrected slice, projected', await reproject(trace, corrected, showing.work)),
    ...curves,
  ];
}
