// Exact chords through the pipe and what it holds.
import type { PlanePoint } from '../../../model/drawing';
import { type Grid, positionAt } from '../../../model/grid';
import type { Pipe } from '../setup';
import type { Patch } from './flows';

/** A piece of a line, between two distances along it in mm, with its shares of metal and liquid. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly shares: readonly [metal: number, liquid: number];
}

/** The line starts at `start`, and runs along the unit vector `heading`. */
export function segmentsAlong(
  pipe: Pipe,
  contents: readonly Patch[],
  start: PlanePoint,
  heading: PlanePoint,
): Segment[] {
  const disc = (radius: number) => chordOf({ centre: pipe.centre, radii: [radius, radius] }, start, heading);
  const [outer, inner] = [disc(pipe.outerRadius), disc(pipe.innerRadius)];
  if (!outer) return [];
  let segments: Segment[] = [{ ...outer, shares: [1, 0] }];
  if (!inner) return segments;
  segments = painted(segments, { ...inner, shares: [0, 1] });
  for (const patch of contents) {
    const chord = chordOf(patch, start, heading);
    if (!chord) continue;
    const [from, to] = [Math.max(chord.from, inner.from), Math.min(chord.to, inner.to)];
    if (from < to) segments = painted(segments, { from, to, shares: [patch.metal, 1 - patch.metal - patch.gas] });
  }
  return segments;
}

function painted(segments: readonly Segment[], over: Segment): Segment[] {
  const before = segments
    .filter(({ from }) => from < over.from)
    .map((old) => ({ ...old, to: Math.min(old.to, over.from) }));
  const after = segments.filter(({ to }) => to > over.to).map((old) => ({ ...old, from: Math.max(old.from, over.to) }));
  return [...before, over, ...after];
}

function chordOf({ centre, radii }: Pick<Patch, 'centre' | 'radii'>, start: PlanePoint, heading: PlanePoint) {
  const x = (start[0] - centre[0]) / radii[0];
  const y = (start[1] - centre[1]) / radii[1];
  const alongX = heading[0] / radii[0];
  const alongY = heading[1] / radii[1];
  const pace = alongX * alongX + alongY * alongY;
  const middle = -(x * alongX + y * alongY) / pace;
  const halfSquared = middle * middle - (x * x + y * y - 1) / pace;
  return halfSquared > 0 ? { from: middle - Math.sqrt(halfSquared), to: middle + Math.sqrt(halfSquared) } : undefined;
}

const linesPerRow = 8;

/** Each pixel's shares, as [material][y][x]: exact along x, and from eight lines across it. */
export function drawSection(pipe: Pipe, contents: readonly Patch[], grid: Grid): Float32Array {
  const [columns, rows] = grid.size;
  const images = new Float32Array(2 * columns * rows);
  for (let line = 0; line < rows * linesPerRow; line++) {
    const start = [positionAt(grid, 0, -0.5), positionAt(grid, 1, (line + 0.5) / linesPerRow - 0.5)] as const;
    for (const segment of segmentsAlong(pipe, contents, start, [1, 0])) {
      const [from, to] = [segment.from / grid.spacing[0], segment.to / grid.spacing[0]];
      for (let column = Math.max(0, Math.floor(from)); column < Math.min(columns, to); column++) {
        const cover = (Math.min(to, column + 1) - Math.max(from, column)) / linesPerRow;
        const pixel = Math.floor(line / linesPerRow) * columns + column;
        images[pixel] += cover * segment.shares[0];
        images[columns * rows + pixel] += cover * segment.shares[1];
      }
    }
  }
  return images;
}
