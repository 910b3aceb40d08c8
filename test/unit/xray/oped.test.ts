import { expect, test } from 'vitest';
import { evenAngles, project, relativeError, sampleGrid, writeScan } from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { scratchFolder } from '../../support/work';

const radius = 15;
const plane = { size: [40, 38], spacing: [0.5, 0.5], centre: [0.3, 0.5] };

/** A scan on an OPED scanner of order m. `integral(angle, u)` gives the line integrals. */
function nodeScan(nodes, m, integral, setup = {}) {
  const n = 2 * m + 1;
  const [columns, start] = nodes === 'chebyshev1' ? [n, 0.5] : [n - 1, 1];
  const angles = evenAngles(n, 360, 7);
  const us = Array.from({ length: columns }, (_, column) => -radius * Math.cos(((column + start) * Math.PI) / n));
  const projections = Float32Array.from(angles.flatMap((angle) => us.map((u) => integral(angle, u))));
  return writeScan(scratchFolder(), {
    setup: { beam: 'parallel', nodes, radius, ...setup },
    angles,
    rows: 1,
    columns,
    grid: plane,
    images: { projections },
  });
}

const blobIntegral = (angle, u) =>
  project({ setup: { beam: 'parallel', pixel: [1, 1], offset: [u, 0] }, angles: [angle], rows: 1, columns: 1 })[0];

test.each(['chebyshev1', 'chebyshev2'])(
  'on %s nodes, exact returns a polynomial of degree 2m − 1, and not one of 2m',
  async (nodes) => {
    // The ridge U_k(x·θ) has the line integrals 2 √(1 − t²) U_k(t) U_k(θ·normal) / (k + 1) on the unit disc.
    const chebyshev = (k, t) => Math.sin((k + 1) * Math.acos(t)) / Math.sqrt(1 - t * t);
    const errorAt = async (k) => {
      const integral = (angle, u) =>
        (0.02 *
          radius *
          Math.sin((k + 1) * Math.acos(u / radius)) *
          chebyshev(k, Math.cos(((angle + 90 - 25) * Math.PI) / 180))) /
        (k + 1);
      const { values } = await reconstructed(await nodeScan(nodes, 10, integral), { variant: 'exact' });
      const [cosine, sine] = [Math.cos((25 * Math.PI) / 180), Math.sin((25 * Math.PI) / 180)];
      return relativeError(
        values,
        sampleGrid(plane, ([x, y]) => 0.01 * chebyshev(k, (x * cosine + y * sine) / radius)),
      );
    };
    expect(await errorAt(19)).toBeLessThan(1e-5);
    expect(await errorAt(20)).toBeGreaterThan(0.5);
  },
);

test.each(['chebyshev1', 'chebyshev2'])(
  'a scan on %s nodes defaults to oped, and oversampling brings fast close to exact',
  async (nodes) => {
    const scan = await nodeScan(nodes, 40, blobIntegral);
    const fast = await reconstructed(scan);
    expect(fast.header).toMatchObject({ lengthUnit: 'mm', provenance: { recipe: { method: 'oped' } } });
    expect(fast.warnings).toEqual([]);
    expect(relativeError(fast.values, sampleGrid(plane))).toBeLessThan(0.02);
    const errorWith = async (settings) =>
      relativeError((await reconstructed(scan, settings)).values, sampleGrid(plane));
    expect(await errorWith({ variant: 'exact' })).toBeLessThan(1e-4);
    expect(await errorWith({ oversampling: 8 })).toBeLessThan(1e-3);
    expect(await errorWith({ variant: 'exact', degree: 12 })).toBeGreaterThan(0.1);
  },
);

test('what would misplace the nodes is refused', async () => {
  const scan = await nodeScan('chebyshev1', 10, blobIntegral);
  for (const method of ['fbp', 'arc-fbp', 'sirt'])
    await expect(reconstructed(scan, {}, { method })).rejects.toThrow('Use oped');
  for (const settings of [{ bin: 2 }, { centre: 9 }, { roll: 1 }, { radius: 10 }])
    await expect(reconstructed(scan, settings)).rejects.toThrow('fix the columns');
  await expect(reconstructed(await nodeScan('chebyshev1', 10, blobIntegral, { radius: undefined }))).rejects.toThrow(
    'go together',
  );
});

const fan = { beam: 'fan', sourceToAxis: 40, sourceToDetector: 80, pixel: [0.7, 0.7], offset: [0.7, 0] };
const ordinary = async (scan, settings = {}) =>
  reconstructed(await writeScan(scratchFolder(), { rows: 1, columns: 100, grid: plane, ...scan }), settings, {
    method: 'oped',
  });

test.each([
  ['a full turn of a flat fan', fan, evenAngles(240)],
  ['a falling short scan of a curved fan', { ...fan, detector: 'curved' }, evenAngles(160, -240, 30)],
  [
    'half a turn of parallel rays',
    { beam: 'parallel', pixel: [0.35, 0.35], offset: [-0.8, 0] },
    evenAngles(60, 180, 20),
  ],
])('%s is resampled to either type of nodes', async (_, setup, angles) => {
  for (const nodeType of [1, 2]) {
    expect(
      relativeError((await ordinary({ setup, angles }, { nodeType, oversampling: 4 })).values, sampleGrid(plane)),
    ).toBeLessThan(0.01);
  }
});

test('a parallel beam gives a volume, a cone its central plane, and too short a fan nothing', async () => {
  const grid = { size: [24, 22, 19], spacing: [0.7, 0.7, 0.6], centre: [0.3, 0.5, 0.2], rotation: 15 };
  const setup = { beam: 'parallel', pixel: [0.5, 0.5], offset: [0, 0.3], roll: 1 };
  const volume = await ordinary(
    { setup, angles: evenAngles(50, 180), rows: 30, columns: 60, grid },
    { oversampling: 4 },
  );
  expect(relativeError(volume.values, sampleGrid(grid))).toBeLessThan(0.015);
  const cone = await ordinary({ setup: { ...fan, beam: 'cone', startZ: 1.5 }, angles: evenAngles(180), rows: 5, grid });
  expect(cone.grid).toMatchObject({ size: [24, 22, 1], centre: [0.3, 0.5, 1.5] });
  expect(relativeError(cone.values, sampleGrid(cone.grid))).toBeLessThan(0.02);
  await expect(ordinary({ setup: fan, angles: evenAngles(190, 190) })).rejects.toThrow('Use arc-fbp');
});
