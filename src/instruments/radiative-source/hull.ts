// The region between the arc of detectors and its chord, on the unit disc. Complex numbers are stored as (re, im) pairs.
import { clamp } from '../../math/scalar';
import { circle, type PlanePoint } from '../../model/drawing';
import { InputError } from '../../model/errors';

export interface Hull {
  /** The ends of the arc, in radians. */
  readonly from: number;
  readonly to: number;
  /** A full ring has no chord. */
  readonly isRing: boolean;
}

const leastSpan = 45;
const ringTolerance = 1e-4;

export function hullOf([from, to]: readonly number[]): Hull {
  const span = to - from;
  if (span < leastSpan || span > 360 + ringTolerance)
    throw new InputError(
      `The arc from ${from} to ${to} must span ${leastSpan} to 360 degrees, counterclockwise. Give degrees, with the lower first.`,
    );
  return { from: (from * Math.PI) / 180, to: (to * Math.PI) / 180, isRing: span > 360 - ringTolerance };
}

/** Whether a point lies at least `gap` inside. */
export function isInHull({ from, to }: Hull, x: number, y: number, gap = 0): boolean {
  const middle = (from + to) / 2;
  return (
    x * x + y * y < (1 - gap) ** 2 && x * Math.cos(middle) + y * Math.sin(middle) > Math.cos((to - from) / 2) + gap
  );
}

export const hullOutline = ({ from, to }: Hull, radius: number): PlanePoint[] => circle(radius, [0, 0], from, to);

export const detectorAngle = ({ from, to }: Hull, detectors: number, detector: number): number =>
  from + ((detector + 0.5) * (to - from)) / detectors;

/** The nodes ζ of a curve, with the piece dζ that each stands for. */
export interface Contour {
  readonly points: Float64Array;
  readonly steps: Float64Array;
}

export const pairsOf = (count: number, pairAt: (index: number) => readonly number[]): Float64Array =>
  Float64Array.from(Array.from({ length: count }, (_, index) => pairAt(index)).flat());

/** The chord's matrix is dense, so it has no more nodes than this. */
const mostChordNodes = 600;
const leastChordNodes = 3;

/** The arc, the chord back from its end to its start at the same spacing, and both as one closed curve. */
export function contoursOf(hull: Hull, detectors: number): Record<'arc' | 'chord' | 'whole', Contour> {
  const pitch = (hull.to - hull.from) / detectors;
  const unit = (angle: number) => [Math.cos(angle), Math.sin(angle)];
  const arc = {
    points: pairsOf(detectors, (detector) => unit(detectorAngle(hull, detectors, detector))),
    steps: pairsOf(detectors, (detector) =>
      unit(detectorAngle(hull, detectors, detector) + Math.PI / 2).map((part) => pitch * part),
    ),
  };
  const start = unit(hull.to);
  const run = unit(hull.from).map((part, axis) => part - start[axis]);
  const count = hull.isRing ? 0 : clamp(Math.round(Math.hypot(...run) / pitch), leastChordNodes, mostChordNodes);
  const chord = {
    points: pairsOf(count, (node) => run.map((part, axis) => start[axis] + (part * (node + 0.5)) / count)),
    steps: pairsOf(count, () => run.map((part) => part / count)),
  };
  return { arc, chord, whole: { points: joined(arc.points, chord.points), steps: joined(arc.steps, chord.steps) } };
}

export function joined(first: Float64Array, second: Float64Array): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
