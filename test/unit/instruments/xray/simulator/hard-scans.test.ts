import { expect, test } from 'vitest';
import { relativeError } from '../../../../support/blobs';
import { reconstructed } from '../../../../support/reconstruct';
import { idealMachine, simulated, simulation, viewOf } from '../../../../support/simulate';

const cone = {
  ...idealMachine,
  beam: 'cone',
  sourceToAxis: 60,
  sourceToDetector: 120,
  focalSpot: 0,
  columns: 64,
  rows: 16,
};
const figureOf = ({ figures }, title) => figures.find((figure) => figure.title === title).value;

test.each([9, -9])('a helix of pitch %d completes the length that is asked for, and gives the truth', async (pitch) => {
  const { folder, truth } = await simulated({
    ...cone,
    object: 'smooth',
    size: 28,
    pitch,
    scanLength: 6,
    viewsPerTurn: 120,
  });
  const { values, grid, warnings } = await reconstructed(folder);
  expect(grid.size[2] * grid.spacing[2]).toBeCloseTo(6, 1);
  expect(warnings).toEqual([]);
  const isInner = (_, i) =>
    Math.hypot(...[i, Math.floor(i / grid.size[0])].map((index) => (index % grid.size[0]) - (grid.size[0] - 1) / 2)) <
    24;
  expect(relativeError(values.filter(isInner), truth.filter(isInner))).toBeLessThan(0.02);
});

test('the console gives the pitch factor, and warns above the largest pitch', async () => {
  const steep = await simulation({ ...cone, pitch: 16, arc: 720 });
  expect(figureOf(steep, 'Pitch factor')).toBeCloseTo(2);
  expect(figureOf(steep, 'Largest pitch')).toBeLessThan(16);
  expect(steep.warnings.join()).toContain('pitch is too large');
});

test('a short scan is half a turn plus the fan, and a quarter offset is a quarter of a pixel', async () => {
  const { protocol } = await simulation({ ...cone, coverage: 'short', viewsPerTurn: 360, quarterOffset: true });
  expect(protocol.frames).toBe(Math.ceil(180 + (360 / Math.PI) * Math.atan(31.75 / 120)));
  expect(protocol.setup.offset).toEqual([0.25, 0]);
});

test('the photons per ray fix the noise, whatever the source', async () => {
  const controls = {
    ...idealMachine,
    object: 'beads',
    size: 1,
    columns: 2000,
    rows: 1,
    noise: true,
    readoutNoise: 0,
    photons: 1e6,
  };
  const counts = (await viewOf(controls)).subarray(0, 900);
  const scatter = relativeError(counts, new Float32Array(900).fill(0.75 * 65_535));
  expect(Math.abs(scatter * Math.sqrt(1e6) - 1)).toBeLessThan(0.1);
});

test.each(['chebyshev1', 'chebyshev2'])(
  'a smooth rod out to the rim comes back from 45 views on %s nodes',
  async (nodes) => {
    const { folder, truth } = await simulated({
      ...idealMachine,
      object: 'smooth',
      size: 60,
      radius: 30,
      nodes,
      nodeOrder: 22,
      rows: 1,
      photons: 1e6,
    });
    expect(relativeError((await reconstructed(folder, { variant: 'exact' })).values, truth)).toBeLessThan(0.002);
  },
);
