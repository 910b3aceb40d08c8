import { attenuatedSums } from '../../../compute/beer-lambert';
import { defineTask } from '../../../compute/task';
import { type Matrix, zeroMatrix } from '../../../math/dense/matrix';
import { poisson } from '../../../math/poisson';
import { seededRandom } from '../../../math/random';
import { chordsOf } from '../../shared/ellipsoids';
import { posed, reachAlong } from '../../shared/solid';
import type { CountingModel } from '../counts';
import type { SpectralControls } from './controls';
import { partsOf } from './objects';

const centimetresPerMillimetre = 0.1;

export const angleOf = ({ firstAngle, views }: SpectralControls, view: number): number =>
  firstAngle + (180 * view) / views;

/** The mass along the ray through each pixel's middle, from exact chords, as [material][pixel] in g/cm². */
export function projectedMasses(controls: SpectralControls, view: number): Matrix {
  const { columns, rows, pixel } = controls;
  const masses = zeroMatrix(3, columns * rows);
  const positionOf = (index: number, count: number) => (index - (count - 1) / 2) * pixel;
  for (const part of partsOf(controls)) {
    const facing = posed(part, { turn: -angleOf(controls, view), shift: [0, 0, 0] });
    const chordAt = chordsOf(facing);
    const [bottom, top] = [-reachAlong(facing, [0, 0, -1]), reachAlong(facing, [0, 0, 1])];
    for (let row = 0; row < rows; row++) {
      const height = positionOf(row, rows);
      if (height < bottom || height > top) continue;
      for (let column = 0; column < columns; column++) {
        const chord = chordAt(positionOf(column, columns), height);
        if (!chord) continue;
        for (const [material, density] of part.densities.entries())
          masses.values[(material * rows + row) * columns + column] +=
            density * (chord[1] - chord[0]) * centimetresPerMillimetre;
      }
    }
  }
  return masses;
}

export const drawMasses = defineTask('spectral-xray.masses', (input: { controls: SpectralControls; view: number }) =>
  Float32Array.from(projectedMasses(input.controls, input.view).values),
);

interface Exposure {
  readonly controls: SpectralControls;
  readonly model: CountingModel;
  readonly view: number;
  readonly seed: number;
}

/** The counts of one view, as [bin][pixel]. */
export const countPhotons = defineTask('spectral-xray.expose', ({ controls, model, view, seed }: Exposure) => {
  const random = seededRandom(seed, view);
  const expected = attenuatedSums(projectedMasses(controls, view), model.attenuation, model.openCounts);
  return Float32Array.from(expected.values, (mean) => poisson(random, mean) + model.readoutSigma * random.normal());
});
