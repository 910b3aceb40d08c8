import { Rebinning } from '../../compute/rebinning';
import { clamp } from '../../math/scalar';
import { lengthOf, type Range } from '../../model/range';
import { fanAngle, type Pair } from '../geometry';
import type { PathDerivative } from '../native/derivative';
import { type NativeLayout, placeOf, sourceOf } from '../native/layout';

/**
 * The curves on the detector along which Katsevich's formula filters: (26) and (69) of Noo, Pack and Heuscher (2003).
 * The line of angle ψ is the trace of the plane through the source and the points ψ and 2ψ further along the helix.
 */
export class KappaLines {
  readonly count: number;
  /** ψ, in radians. */
  readonly angles: Float64Array;
  private readonly slopes: Float64Array;
  /** The detector's height for each radian of ψ. It is negative for a left-handed helix. */
  private readonly scale: number;

  constructor(
    private readonly layout: NativeLayout,
    wanted: number,
  ) {
    const { toAxis, toDetector } = sourceOf(layout.geometry);
    const half = Math.floor(wanted / 2);
    const widest = Math.PI / 2 + Math.asin(layout.space.radius / toAxis);
    this.count = 2 * half + 1;
    this.angles = Float64Array.from({ length: this.count }, (_, line) => (widest * (line - half)) / half);
    this.slopes = this.angles.map((angle) => (angle === 0 ? 1 : angle / Math.tan(angle)));
    this.scale = (toDetector * layout.geometry.pitch) / (2 * Math.PI * toAxis);
  }

  /** From the derivative's [row][column] to [κ-line][column]. */
  fromRows({ u, v, columns, rows }: PathDerivative): Rebinning {
    const rebinning = new Rebinning(this.count * columns, columns);
    const perRow = 1 / this.layout.geometry.pixel[1];
    for (let column = 0; column < columns; column++) {
      const heights = this.heightsAt(u[column]);
      for (let line = 0; line < this.count; line++) {
        rebinning.link(line * columns + column, column, (this.scale * heights[line] - v[0]) * perRow, rows);
      }
    }
    return rebinning;
  }

  /** From [filtered column][κ-line] to [filtered column][line]. Where κ-lines cross, the one of the smallest |ψ| holds. */
  toRows(lines: Range): Rebinning {
    const { layout, count } = this;
    const { filteredColumns, columnShift } = layout;
    const rebinning = new Rebinning(lengthOf(filteredColumns) * lengthOf(lines), 1);
    for (let column = 0; column < lengthOf(filteredColumns); column++) {
      const heights = this.heightsAt(placeOf(layout, 0, filteredColumns.first + column + columnShift));
      let [lowest, highest] = [count >> 1, count >> 1];
      while (lowest > 0 && heights[lowest - 1] < heights[lowest]) lowest--;
      while (highest < count - 1 && heights[highest + 1] > heights[highest]) highest++;
      for (let line = 0, below = lowest; line < lengthOf(lines); line++) {
        const height = placeOf(layout, 1, lines.first + line) / this.scale;
        while (below < highest - 1 && heights[below + 1] <= height) below++;
        while (below > lowest && heights[below] > height) below--;
        const share = clamp((height - heights[below]) / (heights[below + 1] - heights[below]), 0, 1);
        rebinning.link(column * lengthOf(lines) + line, column * count, below + share, count);
      }
    }
    return rebinning;
  }

  /** Each line, as (u, v) at the given values of u. */
  traces(us: readonly number[]): Pair[][] {
    const heights = us.map((u) => this.heightsAt(u));
    return Array.from(this.angles, (_, line) => us.map((u, i) => [u, this.scale * heights[i][line]]));
  }

  /** Each line's height over `scale`. */
  private heightsAt(u: number): Float64Array {
    const { geometry } = this.layout;
    const angle = fanAngle(geometry, u);
    const [level, tilt] = geometry.curved ? [Math.cos(angle), Math.sin(angle)] : [1, Math.tan(angle)];
    const heights = new Float64Array(this.count);
    for (let line = 0; line < this.count; line++) heights[line] = this.angles[line] * level + this.slopes[line] * tilt;
    return heights;
  }
}
