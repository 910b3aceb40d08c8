// Fujiwara, Omogbhe, Sadiq and Tamasan (2023), on the unit disc. u₀ is the running sum along a beam, and u₁ its integral.
import { defineTask } from '../../compute/task';
import { chirpTransform, turnPair } from '../../math/convolution';
import { toComplex } from '../../math/fft';
import { addScaled } from '../../math/vectors';
import type { Grid } from '../../model/grid';
import { angleOf, exitCosine } from '../shared/flow-ring/ring';
import { areaIntegral } from './area-integral';
import { type BeamSums, outgoingPart } from './beam-sums';
import { carryInside, type RimMode } from './bukhgeim-cauchy';
import { type ComplexField, type Disc, discOf, onGrid } from './disc';
import { quadraticFit } from './quadratic-fit';
import { withoutDivergence } from './solenoidal';

export const areaForms = ['closed', 'quadrature'] as const;

interface Placing {
  readonly grid: Grid;
  readonly radius: number;
}

export interface InnerModes {
  /** Mode −2 of u₀. */
  readonly plain: ComplexField;
  /** Mode −1 of u₁, if the moment is used. */
  readonly weighted?: ComplexField;
  /** Mode 0 of u₀, at the transducers. */
  readonly rimMean: Float64Array;
}

interface Carrying extends Placing {
  readonly sums: BeamSums;
  readonly modes: number;
  /** Absent to leave the moment out. */
  readonly area?: (typeof areaForms)[number];
}

export const findInnerModes = defineTask('doppler.carry', (input: Carrying, context): InnerModes => {
  const { sums, radius, modes, area } = input;
  const disc = discOf(input.grid, radius);
  const carry = (sequence: readonly RimMode[], wanted: number, half: number) =>
    carryInside(sequence, disc, { views: 4 * modes, wanted }, (share) => {
      context.throwIfCancelled();
      context.reportProgress((half + share) / 2);
    });
  const sequenceFrom = (all: readonly RimMode[], first: number) =>
    Array.from({ length: Math.floor(modes / 2) }, (_, index) => all[first + 2 * index]);

  const running = outgoingPart(sums, sums.doppler).map((value) => value / radius);
  const runningModes = angularModes(running, sums.directions, modes);
  const rimMean = runningModes[0].filter((_, index) => index % 2 === 0);
  const even = sequenceFrom(runningModes, 2);
  const inside = carry(even, area === 'quadrature' ? Math.max(1, even.length - 1) : 1, 0);
  const [plain] = inside;
  if (!area || !sums.moment) return { plain, rimMean };

  const integrated = outgoingPart(sums, sums.moment).map((moment, ray) => {
    const cosine = exitCosine(sums, Math.floor(ray / sums.directions), ray % sums.directions);
    return cosine * running[ray] - moment / radius ** 2;
  });
  const odd = sequenceFrom(angularModes(integrated, sums.directions, modes), 1);
  if (area === 'closed') for (const [index, mode] of odd.entries()) subtractParticular(mode, even[index]);
  const [weighted] = carry(odd, 1, 1);
  const particular =
    area === 'closed' ? timesConjugatePlace(plain, disc) : areaIntegral(inside, disc, context.throwIfCancelled);
  for (const part of [0, 1]) addScaled(weighted[part], 1, particular[part]);
  return { plain, weighted, rimMean };
});

/** The modes 0, −1, … −highest over the directions. */
function angularModes(readings: Float64Array, directions: number, highest: number): RimMode[] {
  const transducers = readings.length / directions;
  const modes = Array.from({ length: highest + 1 }, () => new Float64Array(2 * transducers));
  for (let transducer = 0; transducer < transducers; transducer++) {
    const row = toComplex(readings.subarray(transducer * directions, (transducer + 1) * directions));
    for (const [index, value] of chirpTransform(row, angleOf(1, directions), highest + 1).entries())
      modes[index >> 1][2 * transducer + (index & 1)] = value / directions;
  }
  return modes;
}

/** z̄ times a mode of u₀ solves the system of u₁. What is left when it is taken off needs no area integral. */
function subtractParticular(odd: RimMode, even: RimMode): void {
  const turned = even.slice();
  const count = even.length / 2;
  for (let transducer = 0; transducer < count; transducer++) turnPair(turned, transducer, -angleOf(transducer, count));
  addScaled(odd, -1, turned);
}

const timesConjugatePlace = ([real, imaginary]: ComplexField, { x, y }: Disc): ComplexField => [
  real.map((value, pixel) => x[pixel] * value + y[pixel] * imaginary[pixel]),
  real.map((value, pixel) => x[pixel] * imaginary[pixel] - y[pixel] * value),
];

/** The flow as [2][y][x]. Without the weighted mode, it is the divergence-free part. */
export const flowFromModes = defineTask(
  'doppler.differentiate',
  (input: Placing & InnerModes & { fitRadius: number }, { throwIfCancelled }) => {
    const disc = discOf(input.grid, input.radius);
    const fit = quadraticFit(disc, input.fitRadius, throwIfCancelled);
    const [real, imaginary] = input.plain.map(fit);
    const flow: ComplexField = [
      real.x.map((slope, pixel) => slope + imaginary.y[pixel]),
      imaginary.x.map((slope, pixel) => slope - real.y[pixel]),
    ];
    if (!input.weighted)
      return onGrid(withoutDivergence(flow, input.rimMean, disc, throwIfCancelled), disc, input.grid);
    const [weightedReal, weightedImaginary] = input.weighted.map(fit);
    for (const curvature of [weightedReal.xx, weightedImaginary.xy]) addScaled(flow[0], 1, curvature);
    for (const curvature of [weightedReal.xy, weightedImaginary.yy]) addScaled(flow[1], 1, curvature);
    return onGrid(flow, disc, input.grid);
  },
);
