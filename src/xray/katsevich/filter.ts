import { defineTask } from '../../compute/task';
import { lengthOf, wholeRange } from '../../model/range';
import { degrees } from '../geometry';
import { PathDerivative } from '../native/derivative';
import { levelReader, placeOf, type ReadLevel, sourceOf } from '../native/layout';
import { createRowFilter, curvatureFactor, hilbertKernel } from '../native/row-filter';
import type { FilterJob } from '../native/scheme';
import { withViews } from '../views/view-source';
import type { Helix, Station } from './helix';
import { KappaLines } from './kappa-lines';
import type { KatsevichSettings } from './settings';

export interface HelixFilter extends Pick<KatsevichSettings, 'derivative' | 'apodization'> {
  readonly kappaLines: number;
  readonly helix: Helix;
}

const hannKernel = (lag: number): number =>
  hilbertKernel(lag) / 2 + (hilbertKernel(lag - 1) + hilbertKernel(lag + 1)) / 4;

/** The steps from two neighbouring views to one frame. */
function stepsOf({
  layout,
  settings,
  lines,
  rows,
}: Pick<FilterJob<HelixFilter>, 'layout' | 'settings' | 'lines' | 'rows'>) {
  const { step } = settings.helix;
  const isChain = settings.derivative === 'chain';
  const derivative = new PathDerivative(layout, rows, { columns: isChain, rows: isChain && !layout.geometry.curved });
  const kappaLines = new KappaLines(layout, settings.kappaLines);
  const [fromRows, toRows] = [kappaLines.fromRows(derivative), kappaLines.toRows(lines)];
  const kernel = settings.apodization === 'hann' ? hannKernel : hilbertKernel;
  const shift = layout.columnShift - (isChain ? 0.5 : 0);
  // The backprojector weights by R / L, where the formula has 1 / 2πL.
  const scale = 1 / (2 * Math.PI * sourceOf(layout.geometry).toAxis);
  const filter = createRowFilter(
    layout,
    kappaLines.count,
    derivative.columns,
    (lag) => scale * kernel(lag + shift) * curvatureFactor(layout, lag + shift),
  );
  const differentiate = (before: Float32Array, after: Float32Array) =>
    isChain ? derivative.midpoint(before, after, step) : derivative.direct(before, after, step);
  return { derivative, kappaLines, differentiate, fromRows, filter, toRows };
}

/** Makes one frame from each pair of neighbouring views: the derivative, and its Hilbert transform along the κ-lines. */
export const filterHelix = defineTask('katsevich.filter', (job: FilterJob<HelixFilter>, context) => {
  const { layout, frames, lines, rows, target } = job;
  const { stations } = job.settings.helix;
  const { differentiate, fromRows, filter, toRows } = stepsOf(job);
  const frameLength = lengthOf(layout.filteredColumns) * lengthOf(lines);

  return withViews(job.source, context, async (readView) => {
    const read = levelReader(layout, rows, readView);
    let before = await readStation(stations[frames.first], read);
    for (let frame = frames.first; frame < frames.end; frame++) {
      const after = await readStation(stations[frame + 1], read);
      fromRows.apply(differentiate(before, after), filter.input);
      toRows.apply(filter.apply(), target.subarray((frame - frames.first) * frameLength));
      before = after;
    }
  });
});

interface Samples {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

/** Values as [row][column]. Both axes are in mm, except that κ-lines count in degrees. */
export interface StagePicture {
  readonly values: Float32Array;
  readonly columns: Samples;
  readonly rows: Samples;
}

type StageJob = Pick<FilterJob<HelixFilter>, 'source' | 'layout' | 'settings' | 'lines'> & { readonly frame: number };

/** One frame as measured, differentiated, along the κ-lines, and filtered. */
export const showStages = defineTask('katsevich.stages', async (job: StageJob, context): Promise<StagePicture[]> => {
  const { layout, settings, frame, lines } = job;
  const { geometry, filteredColumns } = layout;
  const rows = wholeRange(geometry.rows);
  const { derivative, kappaLines, differentiate, fromRows, filter, toRows } = stepsOf({ ...job, rows });
  const views: Float32Array[] = [];
  await withViews(job.source, context, async (readView) => {
    const read = levelReader(layout, rows, readView);
    for (const station of settings.helix.stations.slice(frame, frame + 2)) views.push(await readStation(station, read));
  });
  const slopes = differentiate(views[0], views[1]).slice();
  fromRows.apply(slopes, filter.input);
  const rebinned = filter.input.slice(0, kappaLines.count * derivative.columns);
  const [width, height] = [lengthOf(filteredColumns), lengthOf(lines)];
  const filtered = new Float32Array(width * height);
  toRows.apply(filter.apply(), filtered);

  const pixels = (axis: number, first: number, count: number) => ({
    first: placeOf(layout, axis, first),
    step: geometry.pixel[axis],
    count,
  });
  const listed = (places: ArrayLike<number>) => ({
    first: places[0],
    step: places[1] - places[0],
    count: places.length,
  });
  return [
    {
      values: views[0].map((value, i) => (value + views[1][i]) / 2),
      columns: pixels(0, 0, geometry.columns),
      rows: pixels(1, 0, geometry.rows),
    },
    { values: slopes, columns: listed(derivative.u), rows: listed(derivative.v) },
    { values: rebinned, columns: listed(derivative.u), rows: listed(kappaLines.angles.map(degrees)) },
    {
      values: filtered.map((_, i) => filtered[(i % width) * height + Math.floor(i / width)]),
      columns: pixels(0, filteredColumns.first + layout.columnShift, width),
      rows: pixels(1, lines.first, height),
    },
  ];
});

async function readStation({ view, next, share }: Station, read: ReadLevel): Promise<Float32Array> {
  const from = await read(view);
  if (share === 0) return from;
  const to = await read(next);
  const values = new Float32Array(from.length);
  for (let i = 0; i < values.length; i++) values[i] = from[i] + share * (to[i] - from[i]);
  return values;
}
