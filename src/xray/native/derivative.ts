import { clamp } from '../../math/scalar';
import { lengthOf, type Range } from '../../model/range';
import { fanAngle } from '../geometry';
import { type NativeLayout, placeOf, sourceOf } from './layout';

/**
 * The derivative of the line integrals along the source's path at a fixed ray direction, times the cosine of the ray's
 * angle to the detector's normal. Views are [row][column], steps are radians, and a result lasts until the next call.
 *
 * By the chain rule it is ∂g/∂β + D ∂g/∂u on a curved detector, and ∂g/∂β + (u² + D²)/D ∂g/∂u + uv/D ∂g/∂v on a flat one.
 * Equation numbers are those of Noo, Pack and Heuscher (2003).
 */
export class PathDerivative {
  /** The lattice of the result, which has one column or row less where it lies between the detector's. */
  readonly columns: number;
  readonly rows: number;
  readonly u: Float64Array;
  readonly v: Float64Array;
  private readonly distance: number;
  /** The factor of the difference between two neighbouring columns. */
  private readonly sweep: Float64Array;
  private readonly cosines: Float32Array;
  /** All but the term in ∂g/∂v, and the values to take that from, on whole rows. */
  private readonly partial: Float32Array;
  private readonly mean: Float32Array;
  private readonly result: Float32Array;

  constructor(
    private readonly layout: NativeLayout,
    private readonly band: Range,
    private readonly between: { readonly columns: boolean; readonly rows: boolean },
  ) {
    const { curved, columns, pixel } = layout.geometry;
    const distance = sourceOf(layout.geometry).toDetector;
    this.distance = distance;
    this.columns = columns - Number(between.columns);
    this.rows = lengthOf(band) - Number(between.rows);
    this.u = Float64Array.from({ length: this.columns }, (_, i) => placeOf(layout, 0, i + Number(between.columns) / 2));
    this.v = Float64Array.from({ length: this.rows }, (_, i) =>
      placeOf(layout, 1, band.first + i + Number(between.rows) / 2),
    );
    this.sweep = this.u.map((u) => (curved ? distance : distance + u ** 2 / distance) / pixel[0]);
    this.partial = new Float32Array(lengthOf(band) * this.columns);
    this.mean = new Float32Array(this.partial.length);
    this.result = new Float32Array(this.rows * this.columns);
    this.cosines = new Float32Array(this.result.length);
    for (let row = 0, i = 0; row < this.rows; row++) {
      const upright = distance ** 2 + this.v[row] ** 2;
      for (const u of this.u) this.cosines[i++] = distance / Math.sqrt(curved ? upright : upright + u * u);
    }
  }

  /** Halfway between two views and between two columns: (46) and (87). */
  midpoint(before: Float32Array, after: Float32Array, step: number): Float32Array {
    const { columns, partial, mean, sweep } = this;
    const perStep = 0.5 / step;
    for (let from = 0, to = 0; to < partial.length; from++) {
      let leftSum = after[from] + before[from];
      let leftChange = after[from] - before[from];
      for (let column = 0; column < columns; column++, to++) {
        from++;
        const sum = after[from] + before[from];
        const change = after[from] - before[from];
        partial[to] = (leftChange + change) * perStep + 0.5 * sweep[column] * (sum - leftSum);
        mean[to] = 0.25 * (leftSum + sum);
        leftSum = sum;
        leftChange = change;
      }
    }
    return this.finish(mean);
  }

  /** At the pixels of a view, from its neighbours, which lie `span` apart. One-sided at the detector's edges. */
  centred(before: Float32Array, view: Float32Array, after: Float32Array, span: number): Float32Array {
    const { columns, partial, sweep } = this;
    const perSpan = 1 / span;
    for (let start = 0; start < partial.length; start += columns) {
      const last = start + columns - 1;
      for (let i = start + 1; i < last; i++) {
        partial[i] = (after[i] - before[i]) * perSpan + 0.5 * sweep[i - start] * (view[i + 1] - view[i - 1]);
      }
      partial[start] = (after[start] - before[start]) * perSpan + sweep[0] * (view[start + 1] - view[start]);
      partial[last] = (after[last] - before[last]) * perSpan + sweep[columns - 1] * (view[last] - view[last - 1]);
    }
    return this.finish(view);
  }

  /** Halfway between two views, each read where it sees the pixel's direction: (42) and (83). */
  direct(before: Float32Array, after: Float32Array, step: number): Float32Array {
    const { result, cosines } = this;
    result.fill(0);
    this.addTurned(after, step / 2, 1 / step);
    this.addTurned(before, -step / 2, -1 / step);
    for (let i = 0; i < result.length; i++) result[i] *= cosines[i];
    return result;
  }

  /** No derivative, but the same cosine. */
  none(view: Float32Array): Float32Array {
    const { result, cosines } = this;
    for (let i = 0; i < result.length; i++) result[i] = view[i] * cosines[i];
    return result;
  }

  private addTurned(view: Float32Array, turn: number, factor: number): void {
    const { columns, rows, result, u, v, distance } = this;
    const { geometry } = this.layout;
    for (let column = 0; column < columns; column++) {
      const angle = fanAngle(geometry, u[column]);
      const turned = distance * (geometry.curved ? angle + turn : Math.tan(angle + turn));
      const stretch = geometry.curved ? 1 : Math.cos(angle) / Math.cos(angle + turn);
      const x = clamp((turned - u[0]) / geometry.pixel[0], 0, columns - 1 - 1e-6);
      const [left, across] = [Math.floor(x), x % 1];
      for (let row = 0; row < rows; row++) {
        const y = clamp((v[row] * stretch - v[0]) / geometry.pixel[1], 0, rows - 1 - 1e-6);
        const low = Math.floor(y) * columns + left;
        const below = view[low] + across * (view[low + 1] - view[low]);
        const above = view[low + columns] + across * (view[low + columns + 1] - view[low + columns]);
        result[row * columns + column] += factor * (below + (y - Math.floor(y)) * (above - below));
      }
    }
  }

  private finish(values: Float32Array): Float32Array {
    const { columns, partial, cosines, result, u, between } = this;
    const { curved, pixel } = this.layout.geometry;
    const next = between.rows ? columns : 0;
    for (let row = 0, i = 0; row < this.rows; row++) {
      const [low, high] = [between.rows ? row : Math.max(row - 1, 0), Math.min(row + 1, lengthOf(this.band) - 1)];
      const tilt = curved || low === high ? 0 : this.v[row] / (this.distance * (high - low) * pixel[1]);
      const [down, up] = [(low - row) * columns, (high - row) * columns];
      for (let column = 0; column < columns; column++, i++) {
        const alongV = tilt * u[column] * (values[i + up] - values[i + down]);
        result[i] = cosines[i] * (0.5 * (partial[i] + partial[i + next]) + alongV);
      }
    }
    return result;
  }
}
