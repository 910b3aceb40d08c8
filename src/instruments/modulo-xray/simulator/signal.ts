import { defineTask } from '../../../compute/task';
import { besselJ1 } from '../../../math/bessel';
import { chirpTransform, turnPair } from '../../../math/convolution';
import type { Random } from '../../../math/random';
import { clamp } from '../../../math/scalar';
import { mean } from '../../../math/summaries';
import type { Part } from '../../shared/ellipsoids';
import { columnDirection, columnPosition, type ModuloSetup } from '../setup';
import type { ModuloControls } from './controls';

/** A sum over frequencies repeats the row. Its copies lie this many widths of the detector apart. */
const widthsPerPeriod = 16;

/**
 * A row through an ideal low-pass filter. `spectrumAt` gives the row's Fourier transform about its first column, as
 * (re, im) pairs at the middles of so many steps of frequency.
 */
export function lowPassed(
  setup: ModuloSetup,
  columns: number,
  spectrumAt: (nodes: number, step: number) => Float64Array,
): Float64Array {
  const pitch = setup.pixel[0];
  const nodes = Math.ceil((setup.bandwidth * widthsPerPeriod * columns * pitch) / (2 * Math.PI));
  const step = setup.bandwidth / nodes;
  const sums = chirpTransform(spectrumAt(nodes, step), step * pitch, columns);
  return Float64Array.from({ length: columns }, (_, column) => {
    turnPair(sums, column, (step * pitch * column) / 2);
    return (sums[2 * column] * step) / Math.PI;
  });
}

interface EllipseView {
  readonly parts: readonly Part[];
  readonly setup: ModuloSetup;
  readonly columns: number;
  readonly angle: number;
}

/** One view of ellipses, from their spectra in closed form. */
export const projectLowPassed = defineTask('modulo-xray.project', ({ parts, setup, columns, angle }: EllipseView) =>
  lowPassed(setup, columns, (nodes, step) => {
    const direction = columnDirection(angle);
    const spectrum = new Float64Array(2 * nodes);
    for (const { centre, size, rotation = [0, 0, 0], density } of parts) {
      const turn = direction - (rotation[2] * Math.PI) / 180;
      const reach = Math.hypot(size[0] * Math.cos(turn), size[1] * Math.sin(turn)) / 2;
      const shift =
        columnPosition(setup, columns, 0) - centre[0] * Math.cos(direction) - centre[1] * Math.sin(direction);
      for (let node = 0; node < nodes; node++) {
        const frequency = (node + 0.5) * step;
        const amplitude =
          (Math.PI * density * size[0] * size[1] * besselJ1(frequency * reach)) / (2 * frequency * reach);
        spectrum[2 * node] += amplitude * Math.cos(frequency * shift);
        spectrum[2 * node + 1] += amplitude * Math.sin(frequency * shift);
      }
    }
    return spectrum;
  }),
);

/** What the converter makes of a row. `range` is the span of its steps. */
export function converted(
  row: Float64Array,
  controls: ModuloControls,
  [low, high]: readonly [number, number],
  random: Random,
): Float64Array {
  const { converter, threshold, bits } = controls;
  const within = (bound: number) => bound * (2 * random.uniform() - 1);
  const deviation = controls.signalNoise * mean(row);
  const readings = row.map((signal) => {
    const noisy = signal + deviation * random.normal();
    const wraps = Math.floor((noisy + threshold) / (2 * threshold));
    const limited = converter === 'folding' ? noisy - 2 * threshold * wraps : clamp(noisy, low, high);
    return limited + within(controls.converterNoise * threshold);
  });
  for (let left = Math.floor(random.uniform() * (controls.outliers + 1)); left > 0; left--)
    readings[Math.floor(random.uniform() * row.length)] += within(controls.outlierSize);
  if (bits === undefined) return readings;
  const steps = Math.round(2 ** bits);
  const step = (high - low) / steps;
  return readings.map((value) => low + step * (clamp(Math.floor((value - low) / step), 0, steps - 1) + 0.5));
}
