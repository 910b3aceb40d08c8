import { defineTask } from '../../compute/task';
import { clamp } from '../../math/scalar';
import { indicesOf, lengthOf } from '../../model/range';
import { fanAngle, radians } from '../geometry';
import { PathDerivative } from '../native/derivative';
import { levelReader, type NativeLayout, placeOf, type ReadLevel, sourceOf } from '../native/layout';
import { createRowFilter, curvatureFactor, hilbertKernel } from '../native/row-filter';
import type { FilterJob } from '../native/scheme';
import { withViews } from '../views/view-source';
import type { Arc } from './arc';
import type { ArcSettings } from './settings';
import { weightsOn } from './weights';

export interface ArcFilter extends ArcSettings {
  readonly arc: Arc;
}

/** Whether frames lie halfway between views, and samples halfway between columns. */
export const isStaggered = ({ weighting, derivative }: ArcSettings): boolean =>
  weighting !== 'parker' && derivative === 'midpoint';

/** Filters each row: the Hilbert transform of the derivative, or for Parker's weights the ramp. */
export const filterArc = defineTask('arc.filter', (job: FilterJob<ArcFilter>, context) => {
  const { layout, settings, frames, lines, rows, target } = job;
  const { arc, weighting } = settings;
  const derivative = new PathDerivative(layout, rows, { columns: isStaggered(settings), rows: false });
  const { columns } = derivative;
  const kernel = weighting === 'parker' ? rampKernel : derivativeKernel;
  const filter = createRowFilter(layout, lengthOf(lines), columns, (lag) => kernel(layout, lag));
  const gammas = derivative.u.map((u) => fanAngle(layout.geometry, u));
  const { parker, noo } = weightsOn(arc, radians(settings.taper), Math.max(-gammas[0], gammas[gammas.length - 1]));
  const slant = (gamma: number) => (layout.geometry.curved ? Math.cos(gamma) : 1);

  return withViews(job.source, context, async (readView) => {
    const read = levelReader(layout, rows, readView);
    for (let frame = frames.first; frame < frames.end; frame++) {
      const values = await frameOf(frame, settings, derivative, read);
      for (let line = lines.first; line < lines.end; line++) {
        const start = (clamp(line, rows.first, rows.end - 1) - rows.first) * columns;
        filter.input.set(values.subarray(start, start + columns), (line - lines.first) * columns);
      }
      const along = isStaggered(settings) ? (arc.along[frame] + arc.along[frame + 1]) / 2 : arc.along[frame];
      if (weighting === 'parker') filter.weights.set(gammas.map((gamma) => parker(along, gamma) * slant(gamma)));
      const filtered = filter.apply();
      if (weighting === 'noo') applyNooWeights(filtered, (gamma) => noo(along, gamma), job);
      target.set(filtered, (frame - frames.first) * filtered.length);
    }
  });
});

async function frameOf(
  frame: number,
  settings: ArcFilter,
  derivative: PathDerivative,
  read: ReadLevel,
): Promise<Float32Array> {
  const { views, along } = settings.arc;
  if (settings.weighting === 'parker') return derivative.none(await read(views[frame]));
  const [before, after] = [Math.max(frame - 1, 0), Math.min(frame + 1, views.length - 1)];
  if (isStaggered(settings))
    return derivative.midpoint(await read(views[frame]), await read(views[after]), along[after] - along[frame]);
  return derivative.centred(
    await read(views[before]),
    await read(views[frame]),
    await read(views[after]),
    along[after] - along[before],
  );
}

/** The backprojector weights by R / L, where the formula has 1 / 2πL. */
function derivativeKernel(layout: NativeLayout, lag: number): number {
  return (hilbertKernel(lag) * curvatureFactor(layout, lag)) / (2 * Math.PI * sourceOf(layout.geometry).toAxis);
}

/** The band-limited ramp at the pitch of the axis, as the backprojector weights by (R / L)². */
function rampKernel(layout: NativeLayout, lag: number): number {
  const { toAxis, toDetector } = sourceOf(layout.geometry);
  const ramp = lag === 0 ? 0.25 : -Math.abs(lag % 2) * (curvatureFactor(layout, lag) / (Math.PI * lag)) ** 2;
  return (ramp * toDetector) / (toAxis * layout.geometry.pixel[0]);
}

/** They apply after the filter, to frames as [column][line]. */
function applyNooWeights(
  filtered: Float32Array,
  weightAt: (gamma: number) => number,
  { layout, lines }: FilterJob<ArcFilter>,
): void {
  for (const [index, column] of indicesOf(layout.filteredColumns).entries()) {
    const weight = weightAt(fanAngle(layout.geometry, placeOf(layout, 0, column + layout.columnShift)));
    for (let i = index * lengthOf(lines); i < (index + 1) * lengthOf(lines); i++) filtered[i] *= weight;
  }
}
