// A counter that shares its light among bins, each of which clicks or does not. Its outcome is the number of clicks.
import { defineTask, sharedFloats } from '../../compute/task';
import { logGamma } from '../../math/special';

export interface Counter {
  /** The chance that a photon is seen in each bin. */
  readonly shares: readonly number[];
  /** The chance that a bin clicks without light. */
  readonly dark: number;
}

export interface Loop {
  /** R, of the coupler that leads into the loop. */
  readonly reflectivity: number;
  readonly efficiency: number;
  /** Of one round trip. */
  readonly loopEfficiency: number;
}

export function loopShares({ reflectivity, efficiency, loopEfficiency }: Loop, bins: number): number[] {
  const entering = (efficiency * (1 - reflectivity) ** 2) / reflectivity;
  return Array.from({ length: bins }, (_, bin) =>
    bin === 0 ? reflectivity * efficiency : entering * (reflectivity * loopEfficiency) ** bin,
  );
}

export const arrayShares = (efficiency: number, pixels: number): number[] =>
  new Array(pixels).fill(efficiency / pixels);

/** The chance that each bin clicks on a coherent pulse. */
export const clickChances = ({ shares, dark }: Counter, mean: number): number[] =>
  shares.map((share) => 1 - (1 - dark) * Math.exp(-share * mean));

/** Q: the chance of each outcome for a coherent pulse, continued to complex means. The bins then click independently. */
export function responseTo({ shares, dark }: Counter, mean: number, imaginaryMean = 0) {
  const [real, imaginary] = [new Float64Array(shares.length + 1).fill(1, 0, 1), new Float64Array(shares.length + 1)];
  for (const [bin, share] of shares.entries()) {
    const size = (1 - dark) * Math.exp(-share * mean);
    const [silentReal, silentImaginary] = [
      size * Math.cos(share * imaginaryMean),
      -size * Math.sin(share * imaginaryMean),
    ];
    for (let clicks = bin + 1; clicks >= 0; clicks--) {
      const fewerReal = clicks > 0 ? real[clicks - 1] : 0;
      const fewerImaginary = clicks > 0 ? imaginary[clicks - 1] : 0;
      const excessReal = real[clicks] - fewerReal;
      const excessImaginary = imaginary[clicks] - fewerImaginary;
      real[clicks] = fewerReal + silentReal * excessReal - silentImaginary * excessImaginary;
      imaginary[clicks] = fewerImaginary + silentReal * excessImaginary + silentImaginary * excessReal;
    }
  }
  return { real, imaginary };
}

const midpoints = 48;

/** The chance of each outcome for an exact photon number: a Taylor coefficient of eᶻ Q(z), by Cauchy's integral. */
export function responseToPhotons(counter: Counter, photons: number): Float64Array {
  if (photons === 0) return responseTo(counter, 0).real;
  const chances = new Float64Array(counter.shares.length + 1);
  const step = Math.min(Math.PI, 10 / Math.sqrt(photons)) / midpoints;
  for (let point = 0; point < midpoints; point++) {
    const angle = (point + 0.5) * step;
    const [x, y] = [photons * Math.cos(angle), photons * Math.sin(angle)];
    const size = (step / Math.PI) * Math.exp(logGamma(photons + 1) - photons * Math.log(photons) + x);
    const [cosine, sine] = [Math.cos(y - photons * angle), Math.sin(y - photons * angle)];
    const { real, imaginary } = responseTo(counter, x, y);
    for (let clicks = 0; clicks < chances.length; clicks++)
      chances[clicks] += size * (real[clicks] * cosine - imaginary[clicks] * sine);
  }
  return chances.map((chance) => Math.max(0, chance));
}

/** The response changes slowly with the logarithm of the photon number, so it is interpolated over this share of it. */
const interpolatedShare = 0.01;

/** A counter's POVM, as [outcome][photon], in shared memory. */
export const tabulatePovm = defineTask(
  'povm.model',
  ({ counter, photons }: { counter: Counter; photons: number }, context) => {
    const povm = sharedFloats((counter.shares.length + 1) * photons);
    let low = responseToPhotons(counter, 0);
    for (let first = 0; first < photons; ) {
      context.throwIfCancelled();
      const gap = Math.max(1, Math.floor(interpolatedShare * first));
      const high = responseToPhotons(counter, first + gap);
      for (let clicks = 0; clicks < low.length; clicks++) {
        for (let step = 0; step < Math.min(gap, photons - first); step++)
          povm[clicks * photons + first + step] = low[clicks] + ((high[clicks] - low[clicks]) * step) / gap;
      }
      [first, low] = [first + gap, high];
    }
    return povm;
  },
);
