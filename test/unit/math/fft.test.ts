import { expect, test } from 'vitest';
import { fftNd, toComplex } from '../../../src/math/fft';
import { seededRandom } from '../../../src/math/random';

test('a plane wave has two terms, and the inverse brings it back', () => {
  const [height, width] = [4, 16];
  const wave = Array.from({ length: height * width }, (_, i) =>
    Math.sin(2 * Math.PI * ((3 * (i % width)) / width + Math.floor(i / width) / height)),
  );
  const pairs = toComplex(wave);
  fftNd(pairs, [height, width]);
  const terms = [...pairs.entries()].filter(([, value]) => Math.abs(value) > 1e-9);
  expect(terms).toEqual([
    [2 * (width + 3) + 1, expect.closeTo(-32)],
    [2 * (3 * width + 13) + 1, expect.closeTo(32)],
  ]);
  fftNd(pairs, [height, width], 'inverse');
  expect(wave.map((_, i) => pairs[2 * i])).toEqual(wave.map((value) => expect.closeTo(value, 10)));
});

test('normal numbers have variance 1, and neighbouring streams are uncorrelated', () => {
  const [a, b] = [0, 1].map((stream) => seededRandom(7, stream));
  const pairs = Array.from({ length: 40_000 }, () => [a.normal(), b.normal()]);
  const mean = (term) => pairs.reduce((sum, pair) => sum + term(pair), 0) / pairs.length;
  expect(mean(([x]) => x * x)).toBeCloseTo(1, 1);
  expect(Math.abs(mean(([x, y]) => x * y))).toBeLessThan(0.02);
});
