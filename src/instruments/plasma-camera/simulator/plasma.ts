// A diverted plasma of the size of JET's, in closed form. Lengths are metres.
import type { PlanePoint } from '../../../model/drawing';
import type { PlasmaControls } from './controls';

export const magneticAxis: PlanePoint = [2.95, 0.4];
export const minorRadius = 0.95;

export const wall: readonly PlanePoint[] = [
  [1.93, -0.3],
  [1.9, 0.75],
  [2.01, 1.39],
  [2.43, 1.81],
  [2.95, 1.85],
  [3.47, 1.55],
  [3.9, 0.98],
  [4.02, 0.41],
  [3.9, -0.29],
  [3.54, -0.98],
  [3.15, -1.47],
  [3.05, -1.97],
  [2.13, -1.97],
  [2.09, -1.39],
];

/** In units of the plasma's half-width and half-height, from the axis. */
const across = (radius: number) => (radius - magneticAxis[0]) / minorRadius;
const upward = ({ elongation }: PlasmaControls, height: number) =>
  (height - magneticAxis[1]) / (minorRadius * elongation);

export function xPointOf({ elongation, triangularity }: PlasmaControls): PlanePoint {
  return [magneticAxis[0] - 3 * triangularity * minorRadius, magneticAxis[1] - Math.sqrt(3) * minorRadius * elongation];
}

/** ψ: 0 on the axis, and 1 on the separatrix, which crosses itself at the X-point. */
export function fluxAt(controls: PlasmaControls, radius: number, height: number): number {
  const [u, v] = [across(radius), upward(controls, height)];
  return 1.1 * ((u + controls.triangularity * v * v) * (1 + 0.1 * u)) ** 2 + v * v + (2 * v * v * v) / Math.sqrt(27);
}

const bell = (distance: number, width: number) => Math.exp(-((distance / width) ** 2) / 2);

const profiles = {
  peaked: (rho: number) => Math.max(0, 1 - rho * rho) ** 3,
  hollow: (rho: number) => bell(rho - 0.55, 0.13),
  mantle: (rho: number) => bell(rho - 0.9, 0.08) + 0.3 * Math.max(0, 1 - rho * rho),
};

/** Where the mode of each number is strongest, and how wide it is, in ρ. */
const modeRadii = [0, 0.35, 0.55];
const modeWidth = 0.16;

/** At the X-point and the two strike points: from the X-point in R and Z, the width, and the relative brightness. */
const spots = [
  [0, 0.06, 0.09, 0.6],
  [-0.23, -0.24, 0.06, 1],
  [0.23, -0.24, 0.07, 0.7],
];

/** A quantity that turns with the mode: at phase φ it is `steady + cosine · cos φ + sine · sin φ`. */
export type Rotating = [steady: number, cosine: number, sine: number];

export function atFrame([steady, cosine, sine]: Rotating, { modeFrequency, frameTime }: PlasmaControls, frame: number) {
  const phase = 2 * Math.PI * modeFrequency * frameTime * frame;
  return steady + cosine * Math.cos(phase) + sine * Math.sin(phase);
}

/** In W/m³. */
export function emissivityAt(controls: PlasmaControls, radius: number, height: number): Rotating {
  const { emissivity, mode, divertorSpots } = controls;
  const [xRadius, xHeight] = xPointOf(controls);
  const glow = ([right, up, width, brightness]: number[]) =>
    brightness * bell(radius - xRadius - right, width) * bell(height - xHeight - up, width);
  const divertor = divertorSpots && emissivity * divertorSpots * spots.reduce((sum, spot) => sum + glow(spot), 0);
  if (height < xHeight) return [divertor, 0, 0];
  const rho = Math.sqrt(Math.max(0, fluxAt(controls, radius, height)));
  const core = emissivity * profiles[controls.profile](rho) * Math.max(0, 1 + controls.asymmetry * across(radius));
  if (mode === 0) return [core + divertor, 0, 0];
  // A mode of number m vanishes on the axis as ρ^m.
  const envelope = Math.tanh((2 * rho) / modeRadii[mode]) ** mode * bell(rho - modeRadii[mode], modeWidth);
  const swing = core * controls.modeAmplitude * envelope;
  const angle = mode * Math.atan2(upward(controls, height), across(radius));
  return [core + divertor, swing * Math.cos(angle), swing * Math.sin(angle)];
}
