import type { Work } from '../../compute/resources';
import { defineTask } from '../../compute/task';
import { clamp } from '../../math/scalar';
import { type Band, widenRows } from '../band';
import { type Geometry, pixelAt, shiftOf } from '../geometry';
import type { Correction } from '../views/correction';
import { mapViews } from '../views/view-source';
import { viewRanges } from '../views/view-supply';

interface LinesInput {
  readonly correction: Correction;
  /** Its roll is the one that the lines are levelled by. */
  readonly geometry: Geometry;
  readonly views: readonly number[];
  /** Each line's v, from the detector's middle. */
  readonly heights: readonly number[];
}

/** A Gaussian of one pixel. Without it, interpolated noise would pull the centre to half pixels. */
const smoothing = [0.054, 0.244, 0.404, 0.244, 0.054];

export const readLevelLines = defineTask(
  'xray.levelLines',
  ({ correction, geometry, views, heights }: LinesInput, context) => {
    const { rows, columns, pixel, offset } = geometry;
    const halfThickness = Math.max(1, Math.round(rows / 300));
    return mapViews({ kind: 'scan', correction }, context, views, async (read, view) => {
      const shift = shiftOf(geometry, view);
      const lines: Float32Array[] = [];
      for (const height of heights) {
        const [start, end] = [-1, 1].map((side) =>
          pixelAt(
            geometry,
            offset[0] + (side * (columns - 1) * pixel[0]) / 2 - shift[0],
            offset[1] + height - shift[1],
          ),
        );
        const [lowest, highest] = [Math.min(start[1], end[1]), Math.max(start[1], end[1])].map((row) =>
          clamp(row, 0, rows - 1),
        );
        const band = await read(
          widenRows({ first: Math.floor(lowest), end: Math.floor(highest) + 2 }, halfThickness, rows),
        );
        const line = new Float32Array(columns);
        for (let i = 0; i < columns; i++) {
          const share = i / (columns - 1);
          const [column, row] = [start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])];
          for (let step = -halfThickness; step <= halfThickness; step++) line[i] += bilinear(band, column, row + step);
        }
        lines.push(smoothed(line, 1 / (2 * halfThickness + 1)));
      }
      return lines;
    });
  },
);

function bilinear({ values, columns, rows }: Band, column: number, row: number): number {
  const line = clamp(row, rows.first, rows.end - 1) - rows.first;
  const [below, above] = [Math.floor(line) * columns, Math.ceil(line) * columns];
  const inside = clamp(column, 0, columns - 1);
  const lower = valueAlong(values, below + inside);
  return lower + (line - Math.floor(line)) * (valueAlong(values, above + inside) - lower);
}

/** Linear interpolation at a fractional index that lies within the array. */
export function valueAlong(values: Float32Array, index: number): number {
  const left = Math.floor(index);
  return index === left ? values[left] : values[left] + (index - left) * (values[left + 1] - values[left]);
}

function smoothed(line: Float32Array, scale: number): Float32Array {
  const result = new Float32Array(line.length);
  for (let i = 0; i < line.length; i++) {
    for (let k = 0; k < smoothing.length; k++)
      result[i] += scale * smoothing[k] * line[clamp(i + k - 2, 0, line.length - 1)];
  }
  return result;
}

/** For each height, the smoothed line integrals along a level line across the detector, in each view, with shifts undone. */
export async function levelSinograms(input: LinesInput, work: Work): Promise<Float32Array[][]> {
  const inputs = viewRanges(input.views.length, work).map(({ first, end }) => ({
    ...input,
    views: input.views.slice(first, end),
  }));
  const byView = (await work.pool.map(readLevelLines, inputs, work)).flat();
  return input.heights.map((_, line) => byView.map((lines) => lines[line]));
}
