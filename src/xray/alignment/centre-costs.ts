// Two measures of how badly a sinogram fits a rotation axis at a given column.
import { fftNd, nextPowerOfTwo, signedIndex } from '../../math/fft';
import { clamp } from '../../math/scalar';
import { type Coverage, wrapAngle } from '../coverage';
import { valueAlong } from './lines';

export type CentreCost = (centre: number) => number;

/** A line of the detector in each view, with the views in order of angle. */
export interface Sinogram {
  readonly lines: readonly Float32Array[];
  /** Each view's angle from the first. */
  readonly angles: readonly number[];
  readonly closed: Coverage['closed'];
}

/** The fractional view at an angle from the first, where the view after the last is the first again. */
function viewAt({ angles }: Sinogram, angle: number): number {
  let [low, high] = [0, angles.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (angles[middle] <= angle) low = middle;
    else high = middle;
  }
  return low + (angle - angles[low]) / ((angles[high] ?? 2 * Math.PI) - angles[low] || 1);
}

function valueBetweenViews({ lines }: Sinogram, view: number, column: number): number {
  const before = Math.floor(view);
  const value = valueAlong(lines[before % lines.length], column);
  return value + (view - before) * (valueAlong(lines[(before + 1) % lines.length], column) - value);
}

class Moments {
  count = 0;
  private sum = 0;
  private squares = 0;

  add(value: number): void {
    this.count++;
    this.sum += value;
    this.squares += value * value;
  }

  get variance(): number {
    return this.squares / this.count - (this.sum / this.count) ** 2;
  }
}

const fewestPairs = 20;

/**
 * The mismatch between rays and their reverses, relative to their variance: 0 for a fit and about 1 for none.
 * The reverse of ray (β, u) is (β + π − 2γ, −u). `fanAngleAt` gives γ for a distance from the axis in columns.
 */
export function conjugateCost(
  sinogram: Sinogram,
  fanAngleAt: (columns: number) => number,
  raysPerView: number,
): CentreCost {
  const { lines, angles, closed } = sinogram;
  const everything = new Moments();
  for (const line of lines) for (const value of line) everything.add(value);
  // Without this floor, air would match air, and a stripe would match itself.
  const floor = 0.02 * everything.variance + Number.MIN_VALUE;
  const lastAngle = angles[angles.length - 1];

  return (centre) => {
    const overlap = Math.min(centre, lines[0].length - 1 - centre) - 1;
    const both = new Moments();
    let squares = 0;
    for (let ray = 0; ray < raysPerView && overlap > 0; ray++) {
      const distance = overlap * ((2 * ray + 1) / raysPerView - 1);
      const turn = Math.PI - 2 * fanAngleAt(distance);
      for (let view = 0; view < lines.length; view++) {
        const opposite = wrapAngle(angles[view] + turn);
        if (!closed && opposite > lastAngle) continue;
        const own = valueAlong(lines[view], centre + distance);
        const reverse = valueBetweenViews(sinogram, viewAt(sinogram, opposite), centre - distance);
        both.add(own);
        both.add(reverse);
        squares += (own - reverse) ** 2;
      }
    }
    const pairs = both.count / 2;
    return pairs < fewestPairs ? 1 : (squares / pairs + floor) / (2 * both.variance + floor);
  };
}

const mostWedgeViews = 512;
/** Terms this near the wedge are left out, as its edge is soft. */
const wedgeMargin = 4;

/**
 * For half a turn of parallel rays (Vo et al., Optics Express 22 (2014) 19078). Joined to its mirror image about the right
 * column, it makes a smooth full turn, whose spectrum lies within a double wedge. The cost is the mean magnitude outside.
 */
export function wedgeCost(sinogram: Sinogram): CentreCost {
  const columns = sinogram.lines[0].length;
  const width = nextPowerOfTwo(1.5 * columns);
  const left = (width - columns) >> 1;
  const measured = sinogram.angles.filter((angle) => angle < Math.PI).length;
  const views = Math.min(mostWedgeViews, nextPowerOfTwo(measured + 1) / 2);
  const spectrum = new Float64Array(2 * width * 2 * views);
  for (let step = 0; step < views; step++) {
    const view = Math.min(sinogram.lines.length - 1, viewAt(sinogram, (Math.PI * step) / views));
    for (let x = 0; x < width; x++)
      spectrum[2 * (step * width + x)] = valueBetweenViews(sinogram, view, clamp(x - left, 0, columns - 1));
  }
  fftNd(spectrum, [2 * views, width]);

  return (centre) => {
    let [sum, count] = [0, 0];
    for (let k = 1; k < width / 2; k++) {
      const edge = (Math.PI * columns * k) / width + wedgeMargin;
      const phase = (-4 * Math.PI * k * (centre + left)) / width;
      const [cosine, sine] = [Math.cos(phase), Math.sin(phase)];
      for (let m = 0; m < 2 * views && edge < views; m++) {
        if (Math.abs(signedIndex(m, 2 * views)) <= edge) continue;
        const [own, mirror] = [2 * (m * width + k), 2 * ((m + 1) * width - k)];
        const sign = m % 2 === 0 ? 1 : -1;
        const real = spectrum[own] + sign * (spectrum[mirror] * cosine - spectrum[mirror + 1] * sine);
        const imaginary = spectrum[own + 1] + sign * (spectrum[mirror] * sine + spectrum[mirror + 1] * cosine);
        sum += Math.sqrt(real * real + imaginary * imaginary);
        count++;
      }
    }
    return count === 0 ? 1 : (sum / count) ** 2;
  };
}
