/** The natural cubic spline through values at rising knots, read at rising places between the first knot and the last. */
export function naturalSpline(knots: ArrayLike<number>, values: ArrayLike<number>, places: Float64Array): Float64Array {
  const last = knots.length - 1;
  const [bends, factors] = [new Float64Array(knots.length), new Float64Array(knots.length)];
  for (let i = 1; i < last; i++) {
    const before = knots[i] - knots[i - 1];
    const after = knots[i + 1] - knots[i];
    const kink = (values[i + 1] - values[i]) / after - (values[i] - values[i - 1]) / before;
    const pivot = 2 * (before + after) - before * factors[i - 1];
    factors[i] = after / pivot;
    bends[i] = (6 * kink - before * bends[i - 1]) / pivot;
  }
  for (let i = last - 1; i > 0; i--) bends[i] -= factors[i] * bends[i + 1];

  let i = 0;
  return places.map((place) => {
    while (i < last - 1 && knots[i + 1] < place) i++;
    const width = knots[i + 1] - knots[i];
    const share = (place - knots[i]) / width;
    const rest = 1 - share;
    const sag = (width * width * share * rest * ((1 + rest) * bends[i] + (1 + share) * bends[i + 1])) / 6;
    return rest * values[i] + share * values[i + 1] - sag;
  });
}
