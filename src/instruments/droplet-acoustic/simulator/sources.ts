import { addScaled } from '../../../math/vectors';
import type { Triple } from '../../../model/grid';
import { distanceBetween } from '../droplet';
import type { DropletControls, Flash } from './controls';

const builtIn: Partial<Record<DropletControls['object'], readonly Flash[]>> = {
  'three-flashes': [
    { centre: [-0.09, 0.06, 0.01], size: 0.11, amplitude: 100, from: 0, to: 0.9, cycles: 0.5 },
    { centre: [0.1, 0.03, -0.03], size: 0.1, amplitude: -90, from: 0.15, to: 0.95, cycles: 1 },
    { centre: [0, -0.09, 0.03], size: 0.12, amplitude: 70, from: 0.3, to: 1, cycles: 0 },
  ],
  dipole: [1, -1].map((sign) => ({
    centre: [0.08 * sign, 0.04 * sign, 0.02],
    size: 0.11,
    amplitude: 100 * sign,
    from: 0,
    to: 1,
    cycles: 2,
  })),
};

export const flashesOf = ({ object, flashes }: DropletControls): Flash[] => [...(builtIn[object] ?? []), ...flashes];

/** `phase` is the time as a share of the source's duration. */
function toneOf({ from, to, cycles }: Flash, phase: number): number {
  const share = (phase - from) / (to - from);
  return share <= 0 || share >= 1 ? 0 : Math.sin(Math.PI * share) ** 4 * Math.cos(2 * Math.PI * cycles * (share - 0.5));
}

/** Evenly spaced times from 0. */
export interface Clock {
  readonly step: number;
  readonly count: number;
}

export const sampleOver = ({ step, count }: Clock, valueAt: (time: number) => number): Float64Array =>
  Float64Array.from({ length: count }, (_, tick) => valueAt(tick * step));

/** A Gaussian is taken for 0 beyond so many of its sizes. */
const reach = 6;

/** The field of a flash at a distance from its centre: its tone, convolved with the shell that each delay hears. */
export function flashField(
  flash: Flash,
  distance: number,
  { soundSpeed, sourceDuration }: DropletControls,
  clock: Clock,
): Float64Array {
  const { size, amplitude } = flash;
  const tone = sampleOver({ ...clock, count: Math.ceil(sourceDuration / clock.step) }, (time) =>
    toneOf(flash, time / sourceDuration),
  );
  const bell = (offset: number) => Math.exp(-((offset / size) ** 2));
  const field = new Float64Array(clock.count);
  for (let tick = 1; tick < clock.count; tick++) {
    const path = soundSpeed * tick * clock.step;
    if (Math.abs(path - Math.abs(distance)) > reach * size) continue;
    const shell =
      distance === 0
        ? path * bell(path)
        : (size ** 2 * (bell(distance - path) - bell(distance + path))) / (4 * distance);
    addScaled(
      field.subarray(tick),
      amplitude * soundSpeed * shell * clock.step,
      tone,
      Math.min(tone.length, clock.count - tick),
    );
  }
  return field;
}

/** The two factors of V in the paper's example 4.2. */
export const paperSwell = (phase: number): number =>
  phase <= 0 || phase >= 1 ? 0 : 10 * Math.sin(phase) ** 3 * Math.sin(2 * (phase - 1)) ** 2;

export function paperShape([x, y, z]: Triple): number {
  const rest = 0.16 - x * x - y * y - z * z;
  return rest * (Math.exp(rest) + 2 * y + z);
}

const nudge = 1e-4;
export const curvatureOf = (valueAt: (offset: number) => number): number =>
  (valueAt(nudge) + valueAt(-nudge) - 2 * valueAt(0)) / nudge ** 2;

/** J = Vₜₜ/c₀² − ΔV. */
export function sourceAt(controls: DropletControls, place: Triple, time: number): number {
  const { sourceDuration, soundSpeed } = controls;
  const phase = time / sourceDuration;
  const ofFlashes = flashesOf(controls).reduce(
    (sum, flash) =>
      sum +
      flash.amplitude * Math.exp(-((distanceBetween(place, flash.centre) / flash.size) ** 2)) * toneOf(flash, phase),
    0,
  );
  if (controls.object !== 'paper') return ofFlashes;
  const [x, y, z] = place;
  const laplacian = curvatureOf(
    (by) => paperShape([x + by, y, z]) + paperShape([x, y + by, z]) + paperShape([x, y, z + by]),
  );
  const acceleration = curvatureOf((by) => paperSwell(phase + by)) / sourceDuration ** 2;
  return ofFlashes + (acceleration * paperShape(place)) / soundSpeed ** 2 - paperSwell(phase) * laplacian;
}
