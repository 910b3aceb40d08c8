import type { z } from 'zod';
import { matrixFromRows, matrixOf, transposeTimesVector } from '../../../math/dense/matrix';
import { clamp } from '../../../math/scalar';
import { jacobi } from '../../../math/special';
import { dialAt } from '../../raw-data';
import { count } from '../../shared/control-ranges';
import { mapOver } from '../../shared/plane-grid';
import { type Line, lineOf } from '../chords';
import { vesselMap } from '../drawings';
import type { Vessel } from '../vessel';
import { commonParameters, type Inversion } from './inversion';
import { cutoffSchema, truncatedSolver } from './truncated-svd';

const parameters = commonParameters.extend({
  harmonics: count(0, 12, 3).meta({
    title: 'Harmonics',
    description: 'The highest poloidal number m. About one for each camera',
  }),
  radialOrder: count(0, 20, 6).meta({ title: 'Radial order', description: 'The most radial nodes l' }),
  cutoff: cutoffSchema,
});

type Parameters = z.infer<typeof parameters>;

/** One of Zernike's functions. */
export interface Harmonic {
  readonly poloidal: number;
  readonly radial: number;
  readonly wave: 'cos' | 'sin';
}

export const cormack: Inversion<Parameters> = {
  id: 'cormack',
  title: 'Cormack series',
  summary: 'A few harmonics on an ellipse, for a core plasma seen by several cameras.',
  parameters,
  isPoloidalOnly: true,
  prepare({ vessel, chords, errors, target }, settings) {
    const { centre, radius, elongation } = vessel.setup;
    const harmonics = harmonicsOf(settings);
    const lines = chords.map((chord) => lineOf(chord, centre, elongation));
    const signals = matrixOf(
      lines.length,
      harmonics.length,
      (chord, term) => harmonicSignal(harmonics[term], lines[chord], radius) / errors[chord],
    );
    const solve = truncatedSolver(signals, target, settings.cutoff);
    const images = matrixFromRows(harmonics.map((harmonic) => harmonicImage(harmonic, vessel)));
    return (data) => ({ image: transposeTimesVector(images, solve(data)) });
  },
  explain(vessel, settings, focus) {
    const harmonics = harmonicsOf(settings);
    const labels = harmonics.map(({ poloidal, radial, wave }) => `m = ${poloidal}, l = ${radial}, ${wave}`);
    const dial = dialAt(focus, { id: 'harmonic', title: 'Function', count: labels.length, labels }, labels.length >> 1);
    const map = vesselMap(vessel, 'Cormack function', harmonicImage(harmonics[dial.position], vessel));
    return { dials: [dial], views: [{ ...map, colourMap: 'Blue to red' }] };
  },
};

function harmonicsOf({ harmonics, radialOrder }: Parameters): Harmonic[] {
  const all: Harmonic[] = [];
  for (let poloidal = 0; poloidal <= harmonics; poloidal++) {
    for (let radial = 0; radial <= radialOrder; radial++) {
      all.push({ poloidal, radial, wave: 'cos' });
      if (poloidal > 0) all.push({ poloidal, radial, wave: 'sin' });
    }
  }
  return all;
}

export function harmonicImage({ poloidal, radial, wave }: Harmonic, { grid, setup, inside }: Vessel): Float64Array {
  return mapOver(grid, (radius, height, node) => {
    const x = (radius - setup.centre[0]) / setup.radius;
    const y = (height - setup.centre[1]) / (setup.radius * setup.elongation);
    const square = x * x + y * y;
    if (square >= 1 || !inside[node]) return 0;
    return (
      square ** (poloidal / 2) * jacobi(radial, poloidal, 2 * square - 1) * Math[wave](poloidal * Math.atan2(y, x))
    );
  });
}

/** The integral of `harmonicImage` along a line (Cormack 1964). */
export function harmonicSignal({ poloidal, radial, wave }: Harmonic, line: Line, radius: number): number {
  const order = poloidal + 2 * radial + 1;
  const across = Math.sin(order * Math.acos(clamp(line.offset / radius, -1, 1)));
  return line.stretch * ((2 * radius) / order) * across * Math[wave](poloidal * (line.angle + Math.PI / 2));
}
