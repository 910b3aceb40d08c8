import path from 'node:path';
import { expect, test } from 'vitest';
import { mean } from '../../src/math/summaries';
import { reconstructed } from '../support/reconstruct';

const side = 600;
const settings = {
  angles: { first: 0, step: 0.625 },
  setup: { values: 'lineIntegrals' },
  centre: 367.75,
  grid: { size: [side, side], spacing: [1, 1], centre: [0, 0] },
};

/** The mean along the middle half of the line between the rods, or of that line moved by some rows. */
function alongBand(values, moved) {
  const shares = Array.from({ length: 48 }, (_, i) => 0.25 + i / 94);
  return mean(
    shares.map((share) => values[Math.round(284 + 34 * share + moved) * side + Math.round(178 + 94 * share)]),
  );
}

async function depthOfBand(method) {
  const scan = path.resolve('../shared/scans/parallel-metal-phantom/sinogram.npy');
  const { values } = await reconstructed(scan, settings, { method });
  return 1 - (2 * alongBand(values, 0)) / (alongBand(values, -25) + alongBand(values, 25));
}

test('the dark band between the rods of a real phantom fades', async () => {
  const [before, after] = [await depthOfBand('fbp'), await depthOfBand('metal-nmar')];
  console.log(`Depth of the band: ${before.toPrecision(3)} with fbp, ${after.toPrecision(3)} with metal-nmar`);
  expect(Math.abs(after)).toBeLessThan(before / 2);
}, 120_000);
