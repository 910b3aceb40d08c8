// A droplet turns the field V at its centre into the wave W(t) = ringing(t − r/c₀) / r. With V̂ = ∫ V exp(iωt) dt, each
// model is the ratio of the ringing's transform to V̂.
import { type Complex, cosine, minus, over, phasor, scaled, sine, times } from '../../../math/complex';
import { fft, nextPowerOfTwo, toComplex } from '../../../math/fft';
import { type Droplet, lineOf, rootOf } from '../droplet';
import type { DropletControls } from './controls';
import { lippmannSchwinger } from './lippmann-schwinger';
import type { Clock } from './sources';

export type Response = (frequency: Complex) => Complex;

/** The paper's (2.8), which never fades. */
function expansion(droplet: Droplet, terms: number): Response {
  return (frequency) => {
    const square = times(frequency, frequency);
    let sum: Complex = [0, 0];
    for (let mode = 0; mode < terms; mode++) {
      const resonance = over(square, minus(square, [lineOf(droplet, mode) ** 2, 0]));
      sum = minus(sum, scaled(resonance, (2 * droplet.dropletRadius) / rootOf(mode) ** 2));
    }
    return sum;
  };
}

/** The monopole of a fluid sphere as dense as its surroundings. */
function exactSphere({ soundSpeed, dropletSpeed, dropletRadius }: Droplet): Response {
  return (frequency) => {
    const [outer, inner] = [soundSpeed, dropletSpeed].map((speed) => scaled(frequency, dropletRadius / speed));
    const slope = times(inner, over(cosine(inner), sine(inner)));
    const mismatch = minus(cosine(outer), times(slope, over(sine(outer), outer)));
    return scaled(times(phasor(scaled(outer, -1)), over(mismatch, minus(slope, times([0, 1], outer)))), dropletRadius);
  };
}

export function responseOf(controls: Droplet & Pick<DropletControls, 'model' | 'terms'>): Response {
  if (controls.model === 'expansion') return expansion(controls, controls.terms);
  return controls.model === 'exact' ? exactSphere(controls) : lippmannSchwinger(controls);
}

/** Only this share of the clock comes out right: over the rest, V is faded out so that it ends without a jump. */
export const trustedShare = 0.85;
/** The transforms are taken above the real axis, so that by the clock's end all is damped by so many nepers. */
const damping = 4;
const padding = 4;

/** Gives the ringing for any V on the clock. The damping lets even endless ringing pass through an FFT. */
export function scatterer(
  response: Response,
  { step, count }: Clock,
  checkpoint?: () => void,
): (field: Float64Array) => Float64Array {
  const length = nextPowerOfTwo(padding * count);
  const gains = Array.from({ length: length / 2 }, (_, term) => {
    checkpoint?.();
    // The FFT's exponent has the other sign.
    return response([(-2 * Math.PI * term) / (length * step), damping / (count * step)]);
  });
  const decay = Float64Array.from({ length: count }, (_, tick) => Math.exp((-damping * tick) / count));
  const fadeAt = (tick: number) =>
    Math.cos((Math.PI / 2) * Math.max(0, (tick / count - trustedShare) / (1 - trustedShare))) ** 2;
  return (field) => {
    const pairs = toComplex(
      field.map((value, tick) => value * decay[tick] * fadeAt(tick)),
      length,
    );
    fft(pairs);
    // The real part of the inverse stands for the conjugate terms too.
    for (const [term, gain] of gains.entries())
      pairs.set(scaled(times([pairs[2 * term], pairs[2 * term + 1]], gain), term === 0 ? 1 : 2), 2 * term);
    fft(pairs.fill(0, length), 'inverse');
    return decay.map((share, tick) => pairs[2 * tick] / share);
  };
}
