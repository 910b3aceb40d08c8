import { z } from 'zod';
import { type Matrix, matrixFromRows, matrixOf, product, timesVector } from '../../../math/dense/matrix';
import { multiplySparse } from '../../../math/sparse';
import { dot } from '../../../math/vectors';
import { between, count } from '../../shared/control-ranges';
import { type Line, lineOf } from '../chords';
import { commonParameters, type Inversion } from './inversion';
import { backprojector, type Lattice, latticeOf, latticeParameters } from './lattice';

const filterLabels = { ramp: 'Ramp', cosine: 'Cosine', 'shepp-logan': 'Shepp-Logan', hamming: 'Hamming' };
const filters = ['ramp', 'cosine', 'shepp-logan', 'hamming'] as const;

const parameters = commonParameters.extend({
  filter: z.enum(filters).default('hamming').meta({ title: 'Filter', labels: filterLabels }),
  alpha: between(0, 1, 0.54).meta({
    title: 'Alpha',
    description: '1 is the ramp, and 0.5 Hann’s window',
    when: { filter: ['hamming'] },
  }),
  bandLimit: between(0.05, 1, 1).meta({
    title: 'Band limit',
    description: 'As a share of the lattice’s highest frequency',
  }),
  ...latticeParameters.shape,
  iterations: count(1, 10_000, 200).meta({
    title: 'Iterations',
    description: 'It stops sooner once the misfit is reached',
  }),
});

type Parameters = z.infer<typeof parameters>;

export const projectionSpace: Inversion<Parameters> = {
  id: 'projection-space',
  title: 'Iterated back-projection',
  summary: 'Spreads the residuals over projection space, filters them and projects them back, until the signals fit.',
  parameters,
  isPoloidalOnly: true,
  prepare({ vessel, chords, errors, geometry, target, throwIfCancelled }, settings) {
    const lattice = latticeOf(vessel, settings);
    const basis = backprojector(vessel, lattice);
    const filtering = filteredSpreading(
      chords.map((chord) => lineOf(chord, vessel.setup.centre)),
      lattice,
      settings,
    );
    return (data) => {
      let image = new Float64Array(geometry.columns);
      for (let pass = 0; pass < settings.iterations; pass++) {
        throwIfCancelled();
        const residuals = multiplySparse(geometry, image).map((fitted, chord) => data[chord] - fitted);
        if (dot(residuals, residuals) <= target) break;
        const change = multiplySparse(
          basis,
          timesVector(
            filtering,
            residuals.map((value, chord) => value * errors[chord]),
          ),
        );
        image = image.map((value, node) => Math.max(0, value + change[node]));
      }
      return { image };
    };
  },
  explain(vessel, settings) {
    const { offsetStep } = latticeOf(vessel, settings);
    const x = { title: 'p', unit: 'm', first: 0, step: offsetStep / 10, count: 51 };
    const series = filters.map((filter) => ({
      label: filterLabels[filter],
      style: filter === settings.filter ? ('line' as const) : ('dashed' as const),
      values: new Float32Array(x.count).map((_, index) =>
        filterKernel(index * x.step, offsetStep, { ...settings, filter }),
      ),
    }));
    return { views: [{ kind: 'curves', title: 'Filters', x, unit: '1/m²', series }] };
  },
};

const midpoints = 512;

/** η(p), in 1/m²: the windowed ramp as a kernel (Ingesson 2000, 3.4). */
export function filterKernel(offset: number, offsetStep: number, { filter, alpha, bandLimit }: Parameters): number {
  const windowAt = {
    ramp: () => 1,
    cosine: (phase: number) => Math.cos(phase),
    'shepp-logan': (phase: number) => Math.sin(phase) / phase,
    hamming: (phase: number) => alpha + (1 - alpha) * Math.cos(2 * phase),
  }[filter];
  const highest = bandLimit / (2 * offsetStep);
  let sum = 0;
  for (let index = 0; index < midpoints; index++) {
    const share = (index + 0.5) / midpoints;
    sum += share * windowAt((Math.PI * share) / 2) * Math.cos(2 * Math.PI * highest * offset * share);
  }
  return (2 * highest ** 2 * sum) / midpoints;
}

/** Where the chords' weights add up to less than about this, a lattice point fades to 0. */
const fadingWeight = 0.1;

/** [lattice point][chord]: the weighted mean of the nearby chords, convolved along p. */
function filteredSpreading(lines: readonly Line[], lattice: Lattice, settings: Parameters): Matrix {
  const { offsets, angles, offsetStep } = lattice;
  const kernel = new Float64Array(offsets).map(
    (_, steps) => offsetStep * filterKernel(steps * offsetStep, offsetStep, settings),
  );
  const convolution = matrixOf(offsets, offsets, (row, column) => kernel[Math.abs(row - column)]);
  const filtering = {
    rows: angles * offsets,
    columns: lines.length,
    values: new Float64Array(angles * offsets * lines.length),
  };
  for (let angle = 0; angle < angles; angle++) {
    const means = Array.from({ length: offsets }, (_, offset) => {
      const weights = Float64Array.from(lines, (line) => closeness(line, lattice, angle, offset));
      const total = weights.reduce((sum, weight) => sum + weight, fadingWeight);
      return weights.map((weight) => weight / total);
    });
    filtering.values.set(product(convolution, matrixFromRows(means)).values, angle * offsets * lines.length);
  }
  return filtering;
}

/** A Gaussian of the lattice steps between a point and the nearest copy of a line: (p, ξ + π) is (−p, ξ). */
function closeness(line: Line, { reach, offsetStep, angleStep }: Lattice, angle: number, offset: number): number {
  const turn = angle * angleStep - line.angle;
  const halfTurns = Math.round(turn / Math.PI);
  const across = offset - (reach + (halfTurns === 0 ? line.offset : -line.offset)) / offsetStep;
  return Math.exp(-(((turn - halfTurns * Math.PI) / angleStep) ** 2 + across ** 2) / 2);
}
