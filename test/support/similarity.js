const bell = Array.from({ length: 11 }, (_, tap) => Math.exp(-0.5 * ((tap - 5) / 1.5) ** 2));
const taps = bell.map((tap) => tap / bell.reduce((sum, value) => sum + value));

/** The mean SSIM (Wang et al., 2004) of two square images of range 1, with a Gaussian window of 1.5 pixels. */
export function structuralSimilarity(a, b, side) {
  const along = (image, stride) =>
    image.map((_, pixel) => taps.reduce((sum, tap, i) => sum + tap * (image[pixel + i * stride] ?? 0), 0));
  const localMean = (valueAt) =>
    along(
      along(
        Float64Array.from(a, (_, i) => valueAt(i)),
        1,
      ),
      side,
    );
  const [meanA, meanB] = [localMean((i) => a[i]), localMean((i) => b[i])];
  const [squares, products] = [localMean((i) => a[i] ** 2 + b[i] ** 2), localMean((i) => a[i] * b[i])];
  const inner = side - taps.length + 1;
  let sum = 0;
  for (let window = 0; window < inner ** 2; window++) {
    const i = Math.floor(window / inner) * side + (window % inner);
    const [product, square] = [meanA[i] * meanB[i], meanA[i] ** 2 + meanB[i] ** 2];
    sum +=
      ((2 * product + 1e-4) * (2 * (products[i] - product) + 9e-4)) / ((square + 1e-4) * (squares[i] - square + 9e-4));
  }
  return sum / inner ** 2;
}
