// Hou, Sini and Wang (2026): examples 4.1 and 4.2, and Table 1.
import { newtonianRule } from '../../src/instruments/droplet-acoustic/simulator/lippmann-schwinger';
import { responseOf, scatterer } from '../../src/instruments/droplet-acoustic/simulator/scattering';
import {
  curvatureOf,
  paperShape,
  paperSwell,
  sampleOver,
  sourceAt,
} from '../../src/instruments/droplet-acoustic/simulator/sources';
import { mean } from '../../src/math/summaries';
import { percentError, reconstructScan, simulateScan } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const clock = { step: 0.005, count: 1000 };
const distance = Math.hypot(0.5, 0.4, 0.5);
const largest = (values) => Math.max(...values.map(Math.abs));

/** Up to t = 4 at the receiver. */
function scatteredWave(power, dropletRadius, model, terms) {
  const response = responseOf({ model, terms, soundSpeed: 1, dropletRadius, dropletSpeed: 4 * dropletRadius });
  const ringing = scatterer(response, clock)(sampleOver(clock, (time) => time ** power * Math.exp(0.04)));
  return ringing.slice(0, Math.round((4 - distance) / clock.step)).map((value) => value / distance);
}

const forward = [];
for (const [power, radius] of [
  [4, 0.05],
  [4, 0.01],
  [4, 0.001],
  [3, 0.01],
]) {
  const reference = scatteredWave(power, radius, 'lippmann-schwinger');
  const gapTo = (...model) => {
    const gap = largest(scatteredWave(power, radius, ...model).map((value, tick) => value - reference[tick]));
    return Number(((100 * gap) / largest(reference)).toPrecision(2));
  };
  const name = `t${'³⁴'[power - 3]}, a = ${radius}`;
  forward.push([`${name}: largest W over a`, 'constant', largest(reference) / radius]);
  forward.push([
    'gap in % to 1, 2, 4 and 8 terms',
    'no gain beyond 4',
    [1, 2, 4, 8].map((terms) => gapTo('expansion', terms)).join(', '),
  ]);
  forward.push(['gap in % to the exact sphere', undefined, gapTo('exact')]);
}
printComparison('Example 4.1, by Lippmann-Schwinger', forward);

const lattice = Array.from({ length: 20 }, (_, index) => -1 + (2 * index) / 19);
const radii = lattice
  .flatMap((x) => lattice.flatMap((y) => lattice.map((z) => Math.hypot(x, y, z))))
  .filter((radius) => radius < 0.95);
printComparison(
  'Table 1: the quadrature’s error',
  [3.1e-16, 3.7e-15, 1.9e-11, 4.4e-8, 1e-5, 5.7e-4].map((paper, mode) => {
    const root = (mode + 0.5) * Math.PI;
    const shape = (radius) => Math.sin(root * radius) / (Math.PI * Math.sqrt(2 * root) * radius);
    const potential = (at) => newtonianRule(at).reduce((sum, { weight, radius }) => sum + weight * shape(radius), 0);
    const error = mean(radii.map((radius) => Math.abs(shape(radius) - root ** 2 * potential(radius))));
    return [`j = ${mode + 1}`, paper.toExponential(1), error.toExponential(1)];
  }),
);

const truths = {
  field: (place) => paperSwell(0.8) * paperShape(place),
  acceleration: (place) => curvatureOf((by) => paperSwell(0.8 + by)) * paperShape(place),
  source: (place) => sourceAt({ object: 'paper', flashes: [], sourceDuration: 1, soundSpeed: 1 }, place, 0.8),
};

/** On the slice x = 0, within ±0.25. One frame of a duration of 1.6 lies at t = 0.8. */
async function sliceErrors(dropletRadius, spacing, halfWidth, model) {
  const reach = Math.floor(0.25 / spacing + 1e-9);
  const [thickness, side] = [4 * halfWidth + 1, 2 * (reach + 2 * halfWidth) + 1];
  const scan = simulateScan('droplet-acoustic', {
    ...{ preset: 'paper', model, dropletRadius, dropletSpeed: 2 * dropletRadius, noise: 100 * dropletRadius },
    ...{ spacing, raster: [thickness, side, side] },
  });
  const offsets = Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
  const points = offsets.flatMap((z) => offsets.map((y) => [y, z]));
  const nodeAt = ([y, z]) => ((z + (side - 1) / 2) * side + y + (side - 1) / 2) * thickness + 2 * halfWidth;
  const errors = [];
  for (const [output, truthAt] of Object.entries(truths)) {
    const values = await reconstructScan(scan, {
      output,
      halfWidth,
      modes: 20,
      frames: 1,
      'setup.sourceDuration': 1.6,
    });
    const truth = points.map(([y, z]) => truthAt([0, y * spacing, z * spacing]));
    errors.push(
      Number(
        percentError(
          points.map((point) => values[nodeAt(point)]),
          truth,
        ).toPrecision(2),
      ),
    );
  }
  return errors.join(', ');
}

const inverse = [];
for (const [radius, spacing, halfWidth, paper] of [
  [1e-4, 0.01, 3, '0.04, 5.2, 1.4'],
  [1e-3, 0.01, 6, '0.41, 6.4, 11.7'],
  [1e-2, 0.02, 5, '4.3, none, 25'],
]) {
  inverse.push([
    `a = ${radius}, spacing ${spacing}, H = ${halfWidth}`,
    paper,
    await sliceErrors(radius, spacing, halfWidth, 'expansion'),
  ]);
  inverse.push(['the same, from an exact sphere', undefined, await sliceErrors(radius, spacing, halfWidth, 'exact')]);
}
printComparison('Example 4.2: errors in % of V, Vₜₜ and J', inverse);
