// Arrows and streamlines of a plane flow, as polylines.
import type { ViewAxis } from '../../../src/instruments/raw-data';
import type { PlanePoint } from '../../../src/model/drawing';
import { sampleAt } from './scales';

export interface Flow {
  readonly x: ViewAxis;
  readonly y: ViewAxis;
  /** Each as [y][x]. */
  readonly components: readonly [Float32Array, Float32Array];
}

const arrowsAcross = 15;
const streamlinesAcross = 22;
/** Slower flow than this share of the fastest is taken as still. */
const stillShare = 0.03;

/** Bilinear. Outside the samples it is not a number. */
function velocityAt({ x, y, components }: Flow, point: PlanePoint): PlanePoint {
  const [column, row] = [(point[0] - x.first) / x.step, (point[1] - y.first) / y.step];
  if (!(column >= 0 && column < x.count - 1 && row >= 0 && row < y.count - 1)) return [Number.NaN, Number.NaN];
  const [corner, across, up] = [Math.floor(row) * x.count + Math.floor(column), column % 1, row % 1];
  const along = (values: Float32Array, at: number) => (1 - across) * values[at] + across * values[at + 1];
  const blend = (values: Float32Array) => (1 - up) * along(values, corner) + up * along(values, corner + x.count);
  return [blend(components[0]), blend(components[1])];
}

const fastestIn = ({ components: [across, up] }: Flow) =>
  across.reduce((most, value, index) => Math.max(most, Math.hypot(value, up[index]) || 0), 0);

/** The middles of square cells over the flow, with the cells' side. */
function cellsOver({ x, y }: Flow, across: number) {
  const side = Math.max(x.count * x.step, y.count * y.step) / across;
  const [columns, rows] = [x, y].map((axis) => {
    const count = Math.floor((axis.count * axis.step) / side + 1e-6);
    const middle = sampleAt(axis, (axis.count - 1) / 2);
    return Array.from({ length: count }, (_, index) => middle + (index - (count - 1) / 2) * side);
  });
  return { side, middles: rows.flatMap((row) => columns.map((column): PlanePoint => [column, row])) };
}

function headAt([x, y]: PlanePoint, [across, up]: PlanePoint): PlanePoint[] {
  const barb = (side: number): PlanePoint => [x - across + side * up, y - up - side * across];
  return [barb(0.5), [x, y], barb(-0.5)];
}

/** The longest arrow spans one cell. */
export function arrowsOf(flow: Flow): PlanePoint[][] {
  const { side, middles } = cellsOver(flow, arrowsAcross);
  const scale = side / fastestIn(flow);
  return middles.flatMap(([x, y]) => {
    const [across, up] = velocityAt(flow, [x, y]).map((speed) => speed * scale);
    if (!(Math.hypot(across, up) > stillShare * side)) return [];
    const tip: PlanePoint = [x + across / 2, y + up / 2];
    return [[[x - across / 2, y - up / 2], tip], headAt(tip, [0.35 * across, 0.35 * up])];
  });
}

/** Evenly spread: a line ends where it enters a cell that an earlier one has crossed. Each has one arrowhead. */
export function streamlinesOf(flow: Flow): PlanePoint[][] {
  const { side, middles } = cellsOver(flow, streamlinesAcross);
  const still = stillShare * fastestIn(flow);
  const cellOf = (point: PlanePoint) => point.map((at, axis) => Math.round((at - middles[0][axis]) / side)).join();
  const crossed = new Set<string>();
  const isFree = (point: PlanePoint) => !crossed.has(cellOf(point));
  return middles.flatMap((seed) => {
    if (!isFree(seed)) return [];
    const [back, on] = [-1, 1].map((sense) => follow(flow, seed, (sense * side) / 4, still, isFree));
    const line = [...back.slice(1).reverse(), ...on];
    if (line.length < 10) return [];
    for (const point of line) crossed.add(cellOf(point));
    const [from, to] = line.slice(line.length >> 1);
    return [line, headAt(to, [1.6 * (to[0] - from[0]), 1.6 * (to[1] - from[1])])];
  });
}

/** Equal steps along the flow by the midpoint rule, until it rests, leaves, or comes round to its start. */
function follow(flow: Flow, seed: PlanePoint, step: number, still: number, isFree: (point: PlanePoint) => boolean) {
  const moved = (from: PlanePoint, guide: PlanePoint, length: number): PlanePoint => {
    const [across, up] = velocityAt(flow, guide);
    const speed = Math.hypot(across, up);
    const scale = speed > still ? length / speed : Number.NaN;
    return [from[0] + scale * across, from[1] + scale * up];
  };
  const line = [seed];
  for (let point = seed; line.length < 16 * streamlinesAcross; ) {
    point = moved(point, moved(point, point, step / 2), step);
    if (!Number.isFinite(point[0]) || !isFree(point)) break;
    line.push(point);
    if (line.length > 8 && Math.hypot(point[0] - seed[0], point[1] - seed[1]) < 2 * Math.abs(step)) break;
  }
  return line;
}
