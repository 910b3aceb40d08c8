import { attenuatedSums } from '../../../compute/beer-lambert';
import { defineTask } from '../../../compute/task';
import { matrixFromRows, rowsOf, zeroMatrix } from '../../../math/dense/matrix';
import { gammaVariate } from '../../../math/gamma';
import { type Random, seededRandom } from '../../../math/random';
import type { Grid } from '../../../model/grid';
import { momentsOf, timesEach } from '../moments';
import { raysOf } from '../setup';
import type { BeamControls } from './controls';
import { contentsOf } from './flows';
import { anglesOf, cellWidths, setupOf, tablesOf } from './machine';
import { drawSection, segmentsAlong } from './section';

interface Sweep {
  readonly controls: BeamControls;
  readonly frame: number;
  readonly seed: number;
}

/** The energy that each detector takes from each source, in keV. */
export const sweepBeam = defineTask('electron-beam.sweep', ({ controls, frame, seed }: Sweep, context) => {
  const setup = setupOf(controls);
  const rays = raysOf(setup, ...anglesOf(controls));
  const contents = contentsOf(controls, frame, seed);
  const lengths = zeroMatrix(2, rays.length);
  for (const [index, { from, to }] of rays.entries()) {
    context.throwIfCancelled();
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    for (const segment of segmentsAlong(setup.pipe, contents, from, [
      (to[0] - from[0]) / length,
      (to[1] - from[1]) / length,
    ])) {
      lengths.values[index] += segment.shares[0] * (segment.to - segment.from);
      lengths.values[rays.length + index] += segment.shares[1] * (segment.to - segment.from);
    }
  }
  const tables = tablesOf(controls, cellWidths.fine);
  const weights = matrixFromRows(momentsOf(tables).map((moment) => timesEach(moment, tables.spectrum)));
  const cumulants = rowsOf(attenuatedSums(lengths, tables.attenuation, weights));
  const random = seededRandom(seed, frame);
  return Float32Array.from(rays, ({ gain }, ray) => {
    const [mean, variance, third] = cumulants.map((sums) => gain * sums[ray]);
    const signal = controls.noise && variance > 0 ? shiftedGamma(random, mean, variance, third) : mean;
    return signal + controls.readoutSigma * random.normal();
  });
});

/** A draw from the shifted gamma distribution that has these first three cumulants (25 to 27). */
export function shiftedGamma(random: Random, mean: number, variance: number, third: number): number {
  const rate = (2 * variance) / third;
  const shape = variance * rate ** 2;
  return mean + (gammaVariate(random, shape) - shape) / rate;
}

export const drawSweep = defineTask('electron-beam.draw', ({ controls, frame, seed, grid }: Sweep & { grid: Grid }) =>
  drawSection(setupOf(controls).pipe, contentsOf(controls, frame, seed), grid),
);
