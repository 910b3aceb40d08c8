// Sums series of Chebyshev polynomials of the second kind, in double precision, by Clenshaw's recurrence.

function nextTerm(coefficient: v128, twice: v128, last: v128, beforeLast: v128): v128 {
  return f64x2.add(f64x2.mul(twice, last), f64x2.sub(coefficient, beforeLast));
}

/**
 * Adds Σ c_k U_k(x cos φ + y sin φ) to the sum of each point. `count` is a multiple of 8, as four independent vectors
 * keep the processor busy, and `terms` is even.
 */
export function addSeries(
  sums: usize,
  xs: usize,
  ys: usize,
  count: usize,
  coefficients: usize,
  terms: usize,
  cosine: f64,
  sine: f64,
): void {
  for (let at: usize = 0; at < 8 * count; at += 64) {
    const t0 = twiceAlong(xs + at, ys + at, cosine, sine);
    const t1 = twiceAlong(xs + at + 16, ys + at + 16, cosine, sine);
    const t2 = twiceAlong(xs + at + 32, ys + at + 32, cosine, sine);
    const t3 = twiceAlong(xs + at + 48, ys + at + 48, cosine, sine);
    let even0 = f64x2.splat(0);
    let even1 = even0;
    let even2 = even0;
    let even3 = even0;
    let odd0 = even0;
    let odd1 = even0;
    let odd2 = even0;
    let odd3 = even0;
    for (let pair = coefficients + 8 * terms - 16; pair >= coefficients; pair -= 16) {
      const upper = v128.load64_splat(pair, 8);
      odd0 = nextTerm(upper, t0, even0, odd0);
      odd1 = nextTerm(upper, t1, even1, odd1);
      odd2 = nextTerm(upper, t2, even2, odd2);
      odd3 = nextTerm(upper, t3, even3, odd3);
      const lower = v128.load64_splat(pair);
      even0 = nextTerm(lower, t0, odd0, even0);
      even1 = nextTerm(lower, t1, odd1, even1);
      even2 = nextTerm(lower, t2, odd2, even2);
      even3 = nextTerm(lower, t3, odd3, even3);
    }
    addTo(sums + at, even0);
    addTo(sums + at + 16, even1);
    addTo(sums + at + 32, even2);
    addTo(sums + at + 48, even3);
  }
}

function twiceAlong(x: usize, y: usize, cosine: f64, sine: f64): v128 {
  return f64x2.add(f64x2.mul(v128.load(x), f64x2.splat(2 * cosine)), f64x2.mul(v128.load(y), f64x2.splat(2 * sine)));
}

function addTo(sum: usize, term: v128): void {
  v128.store(sum, f64x2.add(v128.load(sum), term));
}
