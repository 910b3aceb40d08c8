import { expect, test } from 'vitest';
import { coneSetup, evenAngles, sampleGrid, writeScan } from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { scratchFolder } from '../../support/work';

const tissue = 0.02;
const body = [0.5, -0.3, 0, 12];
const implants = [
  [-5, 1, 0.5, 1.6],
  [5, -2, 0.5, 1.4],
];

function chord([x, y, z, radius], point, way) {
  const apart = [x - point[0], y - point[1], z - point[2]];
  const along = apart[0] * way[0] + apart[1] * way[1] + apart[2] * way[2];
  return 2 * Math.sqrt(Math.max(0, radius ** 2 + along ** 2 - Math.hypot(...apart) ** 2));
}

/** A ball of tissue, with two balls of metal that absorb one half of the beam more than the other. */
function integrate(point, way) {
  const metal = chord(implants[0], point, way) + chord(implants[1], point, way);
  return tissue * chord(body, point, way) - Math.log((Math.exp(-0.8 * metal) + Math.exp(-0.25 * metal)) / 2);
}

test.each([
  ['metal-linear', 'cone', 0.3],
  ['metal-nmar', 'cone', 0.3],
  ['metal-hardening', 'fan', 0.8],
  ['metal-tv', 'fan', 0.5],
  ['metal-variational', 'fan', 0.5],
])('%s lifts the dark band between two implants in a %s beam', async (method, beam, share) => {
  const axes = beam === 'cone' ? 3 : 2;
  const grid = { size: [56, 54, 8].slice(0, axes), spacing: Array(axes).fill(0.5), centre: Array(axes).fill(0) };
  const scan = { setup: { ...coneSetup, beam }, angles: evenAngles(72), rows: axes === 3 ? 14 : 1, columns: 60 };
  const folder = await writeScan(scratchFolder(), { ...scan, grid, integrate });
  const band = sampleGrid(grid, ([x, y, z]) => Number(Math.hypot(x, y + 0.5, z - 0.5) < 1));
  const bandError = ({ values }) => {
    const inBand = values.filter((_, i) => band[i]);
    return Math.abs(inBand.reduce((sum, value) => sum + value) / inBand.length - tissue);
  };
  const before = bandError(await reconstructed(folder, { centre: 29.5 }));
  expect(before).toBeGreaterThan(0.2 * tissue);
  expect(bandError(await reconstructed(folder, { centre: 29.5 }, { method }))).toBeLessThan(share * before);
});
