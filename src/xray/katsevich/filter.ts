import { defineTask } from '../../compute/task';
import { lengthOf } from '../../model/range';
import { PathDerivative } from '../native/derivative';
import { levelReader, type ReadLevel, sourceOf } from '../native/layout';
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

/** Makes one frame from each pair of neighbouring views: the derivative, and its Hilbert transform along the κ-lines. */
export const filterHelix = defineTask('katsevich.filter', (job: FilterJob<HelixFilter>, context) => {
  const { layout, settings, frames, lines, rows, target } = job;
  const { stations, step } = settings.helix;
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
  const frameLength = lengthOf(layout.filteredColumns) * lengthOf(lines);

  return withViews(job.source, context, async (readView) => {
    const read = levelReader(layout, rows, readView);
    let before = await readStation(stations[frames.first], read);
    for (let frame = frames.first; frame < frames.end; frame++) {
      const after = await readStation(stations[frame + 1], read);
      fromRows.apply(
        isChain ? derivative.midpoint(before, after, step) : derivative.direct(before, after, step),
        filter.input,
      );
      toRows.apply(filter.apply(), target.subarray((frame - frames.first) * frameLength));
      before = after;
    }
  });
});

async function readStation({ view, next, share }: Station, read: ReadLevel): Promise<Float32Array> {
  const from = await read(view);
  if (share === 0) return from;
  const to = await read(next);
  const values = new Float32Array(from.length);
  for (let i = 0; i < values.length; i++) values[i] = from[i] + share * (to[i] - from[i]);
  return values;
}
