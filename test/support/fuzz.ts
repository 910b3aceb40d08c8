import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { asInputError } from '../../src/model/errors';

/** `FUZZ_RUNS=5000 npx vitest run fuzz` digs deeper. */
const numRuns = Number(process.env.FUZZ_RUNS ?? 60);
const extremes = ['0', '-1', '1e308', '1e-320', '99999999999', '0.5', 'NaN', ''];
const damage = fc.record({
  kind: fc.nat(4),
  at: fc.noBias(fc.nat(2 ** 24)),
  byte: fc.oneof(fc.constantFrom(0, 255, 128), fc.nat(255)),
});

function damaged(bytes, { kind, at, byte }) {
  const position = at % Math.max(1, Math.min(bytes.length, 8192));
  if (kind === 0) return bytes.subarray(0, position);
  if (kind > 1) return Buffer.from(bytes).fill(byte, position, Math.min(bytes.length, position + (kind === 2 ? 4 : 1)));
  const text = bytes.toString('latin1');
  return Buffer.from(
    text.slice(0, position) + text.slice(position).replace(/[\d.]+/, extremes[byte % extremes.length]),
    'latin1',
  );
}

/** Damages a file in many ways. Each time `read` must succeed, or fail with an error for the operator. */
export async function fuzzFile(file, bytes, read) {
  const outcome = async (damages) => {
    writeFileSync(file, damages.reduce(damaged, Buffer.from(bytes)));
    await read().catch((error) => {
      if (!asInputError(error)) throw error;
    });
  };
  const damages = fc.array(damage, { minLength: 1, maxLength: 3 });
  await fc.assert(fc.asyncProperty(damages, outcome), { seed: 2026, numRuns, endOnFailure: true });
}
