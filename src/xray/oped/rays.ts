import type { Progression } from '../../math/sine-transform';
import { naturalSpline } from '../../math/spline';
import { InputError } from '../../model/errors';
import { type Arc, arcOf } from '../arc/arc';
import { coverageOf, wrapAngle } from '../coverage';
import { degrees, fanAngle, type Geometry, magnification } from '../geometry';
import type { OpedSettings } from './settings';

/** How a scan's rays become parallel views, each sampled at u = radius · cos ψ for Chebyshev angles ψ. It is plain data. */
export interface Rays {
  readonly radius: number;
  readonly nodeType: number;
  /** The nodes lie π / n apart. */
  readonly n: number;
  /** The parallel views, in radians, and their shares of the half turn. */
  readonly angles: readonly number[];
  readonly weights: readonly number[];
  /** The columns to use, by rising ψ. */
  readonly columns: readonly number[];
  /** Their ψ, with 0 and π added. Absent if they are the nodes already. */
  readonly knots?: readonly number[];
  /** The measured views, and the fan angle of each column used. Absent for a parallel beam. */
  readonly fan?: { readonly arc: Arc; readonly gammas: readonly number[] };
}

/** The nodes' angles, in steps of π / n. */
export const nodesOf = (nodeType: number, n: number): Progression =>
  nodeType === 1 ? { start: 0.5, count: n } : { start: 1, count: n - 1 };

const fewestColumns = 4;

export function raysOf(geometry: Geometry, settings: Pick<OpedSettings, 'radius' | 'nodeType'>): Rays {
  const { nodes, source, pixel, offset } = geometry;
  const falling = Array.from({ length: geometry.columns }, (_, i) => geometry.columns - 1 - i);
  if (nodes) {
    return {
      radius: nodes.radius,
      nodeType: nodes.type,
      n: geometry.columns + nodes.type - 1,
      ...weighted(geometry.angles),
      columns: falling,
    };
  }
  const uOf = (column: number) => offset[0] + (column - (geometry.columns - 1) / 2) * pixel[0];
  const distanceOf = (column: number) =>
    source ? source.toAxis * Math.sin(fanAngle(geometry, uOf(column))) : uOf(column);
  const step = pixel[0] / magnification(geometry);
  const seen = Math.min(-distanceOf(0), distanceOf(geometry.columns - 1)) + step / 2;
  const radius = settings.radius ?? seen;
  const columns = falling.filter((column) => Math.abs(distanceOf(column)) < radius - step / 4);
  if (columns.length < fewestColumns || radius > 2 * seen) {
    throw new InputError(
      `A disc of radius ${radius.toPrecision(4)} does not suit views that see ${seen.toPrecision(4)} from the axis. Check radius and centre.`,
    );
  }
  const knots = [0, ...columns.map((column) => Math.acos(distanceOf(column) / radius)), Math.PI];
  const common = { radius, nodeType: settings.nodeType, n: Math.ceil((Math.PI * radius) / step), columns, knots };
  if (!source) return { ...common, ...weighted(geometry.angles) };
  const fan = { arc: arcOf(geometry), gammas: columns.map((column) => fanAngle(geometry, uOf(column))) };
  return { ...common, ...weighted(parallelAngles(geometry, fan)), fan };
}

function weighted(angles: readonly number[]): Pick<Rays, 'angles' | 'weights'> {
  return { angles, weights: coverageOf(angles, Math.PI).shares.map((share) => share / Math.PI) };
}

/** A full turn keeps its own angles. An arc gives half a turn, in the middle of the angles for which it has all rays. */
function parallelAngles(geometry: Geometry, { arc, gammas }: NonNullable<Rays['fan']>): number[] {
  if (coverageOf(geometry.angles).closed) return arc.along.map((along) => arc.start + along);
  const step = arc.length / (arc.views.length - 1);
  const [first, last] = [-gammas[gammas.length - 1], arc.length - gammas[0]];
  if (last - first < Math.PI - 1.5 * step) {
    const needed = degrees(Math.PI + arc.length - last + first).toFixed(0);
    throw new InputError(
      `oped needs half a turn plus the fan, ${needed}°, and the views cover ${degrees(arc.length).toFixed(0)}°. Use arc-fbp.`,
    );
  }
  const count = Math.round(Math.PI / step);
  return Array.from(
    { length: count },
    (_, i) => arc.start + (first + last) / 2 + ((i - (count - 1) / 2) * Math.PI) / count,
  );
}

/**
 * One parallel view's line integrals at the nodes, from a sinogram as [view][column].
 * The spline runs in ψ, since a projection has a square-root edge in u but is smooth in ψ.
 */
export function sampleAtNodes(rays: Rays, sinogram: Float32Array, width: number, view: number): ArrayLike<number> {
  const { columns, knots, fan, angles, n } = rays;
  const values = columns.map((column, i) =>
    fan
      ? betweenViews(fan.arc, angles[view] + fan.gammas[i], (measured) => sinogram[measured * width + column])
      : sinogram[view * width + column],
  );
  if (!knots) return values;
  const { start, count } = nodesOf(rays.nodeType, n);
  return naturalSpline(
    knots,
    [0, ...values, 0],
    new Float64Array(count).map((_, j) => ((start + j) * Math.PI) / n),
  );
}

/** Linear between the two views around an angle. After the last comes the first again. */
function betweenViews({ views, along, start }: Arc, angle: number, valueIn: (view: number) => number): number {
  const place = wrapAngle(angle - start);
  let low = 0;
  for (let high = along.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (along[middle] <= place) low = middle;
    else high = middle;
  }
  const share = (place - along[low]) / ((along[low + 1] ?? 2 * Math.PI) - along[low]);
  return (1 - share) * valueIn(views[low]) + share * valueIn(views[(low + 1) % views.length]);
}
