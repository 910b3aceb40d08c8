// Four complex Fourier transforms at once, one in each lane, so that no value ever changes lanes.
// An element is 32 bytes: four real parts, then four imaginary parts. `twiddles` holds exp(−2πi k / count) as pairs
// of floats. The forward transform leaves its terms in bit-reversed order and the inverse takes them so, which a
// convolution never needs to undo.

function sum(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

function difference(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

function product(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

function storeTwiddled(at: usize, real: v128, imaginary: v128, twiddle: usize): void {
  const cosine = v128.load32_splat(twiddle);
  const sine = v128.load32_splat(twiddle, 4);
  v128.store(at, difference(product(real, cosine), product(imaginary, sine)));
  v128.store(at, sum(product(real, sine), product(imaginary, cosine)), 16);
}

/** The real part of an element times the conjugate of a twiddle. */
function untwiddledReal(at: usize, twiddle: usize): v128 {
  return sum(
    product(v128.load(at), v128.load32_splat(twiddle)),
    product(v128.load(at, 16), v128.load32_splat(twiddle, 4)),
  );
}

function untwiddledImaginary(at: usize, twiddle: usize): v128 {
  return difference(
    product(v128.load(at, 16), v128.load32_splat(twiddle)),
    product(v128.load(at), v128.load32_splat(twiddle, 4)),
  );
}

/** The radix-2 stage that a count of 2 × 4ⁿ needs. It is its own inverse, but for the scale. */
function combineNeighbours(data: usize, end: usize): void {
  for (let at = data; at < end; at += 64) {
    const real = v128.load(at);
    const imaginary = v128.load(at, 16);
    const nextReal = v128.load(at, 32);
    const nextImaginary = v128.load(at, 48);
    v128.store(at, sum(real, nextReal));
    v128.store(at, sum(imaginary, nextImaginary), 16);
    v128.store(at, difference(real, nextReal), 32);
    v128.store(at, difference(imaginary, nextImaginary), 48);
  }
}

/** Radix-4 decimation in frequency. */
export function forwardTransform(data: usize, count: usize, twiddles: usize): void {
  const end = data + count * 32;
  let span = count;
  for (; span >= 4; span >>= 2) {
    const quarter = span * 8;
    const twiddleStep = (count / span) * 8;
    for (let block = data; block < end; block += 4 * quarter) {
      for (let a = block, turn: usize = 0; a < block + quarter; a += 32, turn += twiddleStep) {
        const b = a + quarter;
        const c = b + quarter;
        const d = c + quarter;
        const evenSumRe = sum(v128.load(a), v128.load(c));
        const evenSumIm = sum(v128.load(a, 16), v128.load(c, 16));
        const evenDifferenceRe = difference(v128.load(a), v128.load(c));
        const evenDifferenceIm = difference(v128.load(a, 16), v128.load(c, 16));
        const oddSumRe = sum(v128.load(b), v128.load(d));
        const oddSumIm = sum(v128.load(b, 16), v128.load(d, 16));
        const oddDifferenceRe = difference(v128.load(b), v128.load(d));
        const oddDifferenceIm = difference(v128.load(b, 16), v128.load(d, 16));
        v128.store(a, sum(evenSumRe, oddSumRe));
        v128.store(a, sum(evenSumIm, oddSumIm), 16);
        inline.always(
          storeTwiddled(b, difference(evenSumRe, oddSumRe), difference(evenSumIm, oddSumIm), twiddles + 2 * turn),
        );
        inline.always(
          storeTwiddled(
            c,
            sum(evenDifferenceRe, oddDifferenceIm),
            difference(evenDifferenceIm, oddDifferenceRe),
            twiddles + turn,
          ),
        );
        inline.always(
          storeTwiddled(
            d,
            difference(evenDifferenceRe, oddDifferenceIm),
            sum(evenDifferenceIm, oddDifferenceRe),
            twiddles + 3 * turn,
          ),
        );
      }
    }
  }
  if (span === 2) combineNeighbours(data, end);
}

/** Undoes `forwardTransform` stage by stage, but leaves the result `count` times too large. */
export function inverseTransform(data: usize, count: usize, twiddles: usize): void {
  const end = data + count * 32;
  const hasRadixTwoStage = (ctz(count) & 1) === 1;
  if (hasRadixTwoStage) combineNeighbours(data, end);
  for (let span: usize = hasRadixTwoStage ? 8 : 4; span <= count; span <<= 2) {
    const quarter = span * 8;
    const twiddleStep = (count / span) * 8;
    for (let block = data; block < end; block += 4 * quarter) {
      for (let a = block, turn: usize = 0; a < block + quarter; a += 32, turn += twiddleStep) {
        const b = a + quarter;
        const c = b + quarter;
        const d = c + quarter;
        const bRe = inline.always(untwiddledReal(b, twiddles + 2 * turn));
        const bIm = inline.always(untwiddledImaginary(b, twiddles + 2 * turn));
        const cRe = inline.always(untwiddledReal(c, twiddles + turn));
        const cIm = inline.always(untwiddledImaginary(c, twiddles + turn));
        const dRe = inline.always(untwiddledReal(d, twiddles + 3 * turn));
        const dIm = inline.always(untwiddledImaginary(d, twiddles + 3 * turn));
        const evenSumRe = sum(v128.load(a), bRe);
        const evenSumIm = sum(v128.load(a, 16), bIm);
        const oddSumRe = difference(v128.load(a), bRe);
        const oddSumIm = difference(v128.load(a, 16), bIm);
        v128.store(a, sum(evenSumRe, sum(cRe, dRe)));
        v128.store(a, sum(evenSumIm, sum(cIm, dIm)), 16);
        v128.store(c, difference(evenSumRe, sum(cRe, dRe)));
        v128.store(c, difference(evenSumIm, sum(cIm, dIm)), 16);
        v128.store(b, sum(oddSumRe, difference(dIm, cIm)));
        v128.store(b, sum(oddSumIm, difference(cRe, dRe)), 16);
        v128.store(d, difference(oddSumRe, difference(dIm, cIm)));
        v128.store(d, difference(oddSumIm, difference(cRe, dRe)), 16);
      }
    }
  }
}
