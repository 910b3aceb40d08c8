// What the simulators of waves share: one long solve behind all frames, and its film.
import type { RunOptions } from '../../compute/pool';
import { StageCache } from '../../compute/stage-cache';
import { quantile, thinned } from '../../math/summaries';
import type { Wave } from '../../math/wave';
import type { Overlay } from '../../model/drawing';
import { type Grid, positionAt } from '../../model/grid';
import { type ImageView, mapOn } from '../raw-data';

/** Computes on the first call, and keeps the result. Callers that overlap wait together; a cancelled run is not kept. */
export function once<Value>(compute: (options: RunOptions) => Promise<Value>): (options: RunOptions) => Promise<Value> {
  const cache = new StageCache(Number.POSITIVE_INFINITY);
  return (options) => cache.share('value', options, compute);
}

export interface Film {
  readonly grid: Grid;
  readonly interval: number;
  /** As [picture][y][x]. */
  readonly values: Float32Array;
}

const mostPictures = 60;
const mostSide = 100;

/** Takes small pictures of a wave on a grid, evenly over so many of its steps: of u, or of its rate of change. */
export function filmCamera(wave: Wave, grid: Grid, steps: number, shows: 'height' | 'rate') {
  const stride = Math.ceil(Math.max(...grid.size) / mostSide);
  const [columns, rows] = grid.size.map((count) => Math.ceil(count / stride));
  const stepsApart = Math.ceil(steps / mostPictures);
  const film: Film = {
    grid: {
      size: [columns, rows],
      spacing: grid.spacing.map((step) => step * stride),
      centre: [columns, rows].map((count, axis) => positionAt(grid, axis, (stride * (count - 1)) / 2)),
    },
    interval: stepsApart * wave.timeStep,
    values: new Float32Array(Math.ceil(steps / stepsApart) * columns * rows),
  };
  const shoot = (step: number) => {
    if (step < 0 || step >= steps || step % stepsApart !== 0) return;
    const start = (step / stepsApart) * columns * rows;
    for (let pixel = 0; pixel < columns * rows; pixel++) {
      const at = stride * (Math.floor(pixel / columns) * grid.size[0] + (pixel % columns));
      film.values[start + pixel] = shows === 'height' ? wave.now[at] : (wave.now[at] - wave.before[at]) / wave.timeStep;
    }
  };
  return { film, shoot };
}

interface Caption {
  readonly title: string;
  readonly lengthUnit: string;
  readonly timeUnit: string;
  readonly overlays?: readonly Overlay[];
}

export function filmView(
  { grid, interval, values }: Film,
  { title, lengthUnit, timeUnit, overlays }: Caption,
): ImageView {
  const reach = quantile(thinned(values, 20_000).map(Math.abs), 0.995) || 1;
  const count = values.length / (grid.size[0] * grid.size[1]);
  return {
    ...mapOn(grid, lengthUnit),
    title,
    values,
    overlays,
    unit: '',
    colourMap: 'Blue to red',
    window: [-reach, reach],
    time: { title: 't', unit: timeUnit, first: 0, step: interval, count },
  };
}
