import { defineTask } from '../compute/task';
import { fftNd, signedIndex } from '../math/fft';
import type { Triple } from '../model/grid';
import { fallBelow } from './crossing';
import { type Answer, column, figure } from './measurement';
import { perAxis } from './vectors';

export interface Halves {
  /** Two independent measurements of one box, as [z][y][x]. */
  readonly halves: readonly Float32Array[];
  /** Each a power of two. With one slice, the shells are rings. */
  readonly size: Triple;
  readonly spacing: Triple;
  readonly lengthUnit: string;
}

/** The share of each side that fades to zero, so that the box's faces, which both halves share, do not correlate. */
const fadeShare = 0.25;

/** The correlation at which a shell of n samples holds half a bit each (van Heel and Schatz, J. Struct. Biol. 151, 2005). */
const halfBit = (n: number): number => (0.2071 + 1.9102 / Math.sqrt(n)) / (1.2071 + 0.9102 / Math.sqrt(n));

/** Fourier shell correlation. The resolution is the period at which it falls below the half-bit curve. */
export const fscTask = defineTask('analysis.fsc', (input: Halves): Answer => {
  const { size, spacing, lengthUnit } = input;
  const nyquist = 0.5 / Math.max(...spacing.filter((_, axis) => size[axis] > 1));
  const shellWidth = 1 / Math.min(size[0] * spacing[0], size[1] * spacing[1]);
  const shells = sumShells(transformBoth(input), input, shellWidth, Math.floor(nyquist / shellWidth + 1e-9) + 1);
  const correlation = shells.map(({ both, first, second }) => both / Math.sqrt(first * second) || 0).fill(1, 0, 1);
  const threshold = shells.map(({ count }) => halfBit(count));
  // The innermost shells have so few samples that a chance dip there means nothing.
  const margin = correlation.map((value, shell) => value - threshold[shell]);
  const isCorrelated = margin.slice(1, 4).some((value) => value >= 0);
  const crossing = isCorrelated ? fallBelow(margin, 0, margin[2] >= 0 ? 2 : 1) : undefined;
  const frequency = isCorrelated ? (crossing === undefined ? nyquist : crossing * shellWidth) : Number.NaN;
  const unit = `lp/${lengthUnit}`;
  const warnings = [];
  if (!isCorrelated) warnings.push('The halves share no structure here. Choose a place with edges or texture.');
  else if (crossing === undefined)
    warnings.push('The halves agree up to the Nyquist frequency: the voxels limit detail.');
  const frequencies = shells.map((_, shell) => shell * shellWidth);
  return {
    figures: [
      figure('resolution', 'Resolution (full period)', 1 / frequency, lengthUnit),
      figure('frequency', 'Frequency', frequency, unit),
      figure('nyquist', 'Nyquist frequency', nyquist, unit),
    ],
    curve: {
      style: 'lines',
      marks: crossing === undefined ? [] : [frequency],
      columns: [column('Frequency', unit, frequencies), column('FSC', '', correlation), column('½ bit', '', threshold)],
    },
    method: `Odd against even views in ${size.join(' × ')} voxels, with the half-bit threshold. Rings count as detail.`,
    warnings,
  };
});

/** One transform serves both halves: the first is its real part, and the second its imaginary part. */
function transformBoth({ halves, size }: Halves): Float64Array {
  const [fadeX, fadeY, fadeZ] = size.map((length) =>
    Array.from({ length }, (_, i) => {
      const fromFace = Math.min(i + 0.5, length - i - 0.5) / (fadeShare * length);
      return Math.sin((Math.min(1, fromFace) * Math.PI) / 2) ** 2;
    }),
  );
  const pairs = new Float64Array(2 * halves[0].length);
  halves.forEach((values, part) => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    let i = 0;
    for (const z of fadeZ)
      for (const y of fadeY) for (const x of fadeX) pairs[2 * i + part] = (values[i++] - mean) * x * y * z;
  });
  fftNd(pairs, [...size].reverse());
  return pairs;
}

function sumShells(pairs: Float64Array, { size, spacing }: Halves, shellWidth: number, shellCount: number) {
  const shells = Array.from({ length: shellCount }, () => ({ count: 0, first: 0, second: 0, both: 0 }));
  const [columns, rows, slices] = size;
  const steps = perAxis((axis) => 1 / (size[axis] * spacing[axis] * shellWidth));
  for (let z = 0, at = 0; z < slices; z++) {
    for (let y = 0; y < rows; y++) {
      const offAxis = (signedIndex(z, slices) * steps[2]) ** 2 + (signedIndex(y, rows) * steps[1]) ** 2;
      const mirrorRow = (((slices - z) % slices) * rows + ((rows - y) % rows)) * columns;
      for (let x = 0; x < columns; x++, at += 2) {
        const shell = shells[Math.round(Math.sqrt(offAxis + (signedIndex(x, columns) * steps[0]) ** 2))];
        if (!shell) continue;
        const mirror = 2 * (mirrorRow + ((columns - x) % columns));
        const [firstReal, firstImaginary] = [pairs[at] + pairs[mirror], pairs[at + 1] - pairs[mirror + 1]];
        const [secondReal, secondImaginary] = [pairs[at + 1] + pairs[mirror + 1], pairs[mirror] - pairs[at]];
        shell.count++;
        shell.first += firstReal ** 2 + firstImaginary ** 2;
        shell.second += secondReal ** 2 + secondImaginary ** 2;
        shell.both += firstReal * secondReal + firstImaginary * secondImaginary;
      }
    }
  }
  return shells;
}
