import { defineTask } from '../../../compute/task';
import { stableSubsteps, Wave } from '../../../math/wave';
import { InputError } from '../../../model/errors';
import type { Grid } from '../../../model/grid';
import { sampleMap } from '../../shared/plane-maps';
import { filmCamera } from '../../shared/wave-film';
import type { Face } from '../tank';
import type { TankControls } from './controls';
import { type Phantom, speedOf } from './phantoms';

export interface Transducer extends Face {
  readonly fires: boolean;
  /** The cells under its face, and their size along its normal. */
  readonly cells: readonly number[];
  readonly depth: number;
}

export function cellGrid({ width, height, alongWidth, alongHeight, refine }: TankControls): Grid {
  const size = [alongWidth * refine, alongHeight * refine];
  return { size, spacing: [width / size[0], height / size[1]], centre: [0, 0] };
}

/** Anticlockwise from the bottom left corner. */
export function transducersOf(controls: TankControls): Transducer[] {
  const { refine, width, height } = controls;
  const { size, spacing } = cellGrid(controls);
  const walls = [
    { normal: [0, -1], fires: controls.bottomFires, corner: 0, stride: 1 },
    { normal: [1, 0], fires: controls.rightFires, corner: size[0] - 1, stride: size[0] },
    { normal: [0, 1], fires: controls.topFires, corner: size[0] * size[1] - 1, stride: -1 },
    { normal: [-1, 0], fires: controls.leftFires, corner: size[0] * (size[1] - 1), stride: -size[0] },
  ] as const;
  return walls.flatMap(({ normal, fires, corner, stride }, wall) => {
    const along = wall % 2;
    const [count, length] = [size[along] / refine, spacing[along] * refine];
    return Array.from({ length: count }, (_, index): Transducer => {
      const offset = (index - (count - 1) / 2) * length;
      return {
        normal,
        fires,
        length,
        depth: spacing[1 - along],
        middle: [(normal[0] * width) / 2 - offset * normal[1], (normal[1] * height) / 2 + offset * normal[0]],
        cells: Array.from({ length: refine }, (_, cell) => corner + (index * refine + cell) * stride),
      };
    });
  });
}

/** The squared speed in each cell, and the range of the speeds. */
export const fillTank = defineTask('acoustic-boundary.fill', (phantom: Phantom) => {
  const speeds = sampleMap(cellGrid(phantom.controls), speedOf(phantom));
  const [slowest, fastest] = [speeds.reduce((a, b) => Math.min(a, b)), speeds.reduce((a, b) => Math.max(a, b))];
  if (!(slowest > 0))
    throw new InputError('The speed must be positive everywhere. Weaken the bumps, or mend the image.');
  return { speedsSquared: speeds.map((speed) => speed ** 2), slowest, fastest };
});

export interface Firing {
  readonly controls: TankControls;
  readonly speedsSquared: Float32Array;
  readonly fastest: number;
  readonly source: number;
  readonly isFilmed?: boolean;
}

/** Drives one face with a hat about t = 0, and gives the readings as [time][receiver]. */
export const fireFace = defineTask('acoustic-boundary.fire', (input: Firing, context) => {
  const { controls, speedsSquared, source } = input;
  const { timeStep, recordSteps } = controls;
  const grid = cellGrid(controls);
  const transducers = transducersOf(controls);
  const { cells, depth } = transducers[source];
  const substeps = stableSubsteps(timeStep, grid.spacing, input.fastest);
  const wave = new Wave({ ...grid, speedsSquared, sides: 'rigid-beyond', ends: 'rigid-beyond' }, timeStep / substeps);
  const camera = input.isFilmed ? filmCamera(wave, grid, (recordSteps / 2) * substeps, 'rate') : undefined;
  const readings = new Float32Array((recordSteps + 1) * transducers.length);
  const meanOver = (face: Transducer) => face.cells.reduce((sum, cell) => sum + wave.now[cell], 0) / face.cells.length;
  for (let step = -substeps; step <= recordSteps * substeps; step++) {
    context.throwIfCancelled();
    if (step >= 0 && step % substeps === 0)
      readings.set(transducers.map(meanOver), (step / substeps) * transducers.length);
    camera?.shoot(step);
    const drive = Math.max(0, 1 - Math.abs(step) / substeps);
    for (const cell of cells) wave.force[cell] = (speedsSquared[cell] * drive) / depth;
    wave.step();
  }
  // The wall lies half a cell beyond the cells' middles, and the drive is the slope there.
  readings[source] += depth / 2;
  return { readings, film: camera?.film };
});
