// The matrix D of all differences between neighbouring pixels of an image that is stored as [row][column].
//
// Its results lie on edges, as [2][row][column]: first each pixel's edge to the right, then the one to the next row.
// The edges that would leave the image hold 0.

export interface ImageShape {
  readonly columns: number;
  readonly rows: number;
}

/** D x, written over `edges` if they are given. */
export function differencesOf(
  image: Float64Array,
  { columns, rows }: ImageShape,
  edges: Float64Array = new Float64Array(2 * columns * rows),
): Float64Array {
  const pixels = columns * rows;
  for (let pixel = 0; pixel < pixels - 1; pixel++) edges[pixel] = image[pixel + 1] - image[pixel];
  for (let last = columns - 1; last < pixels; last += columns) edges[last] = 0;
  for (let pixel = 0; pixel < pixels - columns; pixel++) edges[pixels + pixel] = image[pixel + columns] - image[pixel];
  return edges.fill(0, 2 * pixels - columns);
}

/** target += factor · Dᵀ edges */
export function addDifferencesTransposed(
  target: Float64Array,
  factor: number,
  edges: Float64Array,
  { columns, rows }: ImageShape,
): void {
  const pixels = columns * rows;
  let left = 0;
  for (let pixel = 0; pixel < pixels; pixel++) {
    const before = pixel < columns ? 0 : edges[pixels + pixel - columns];
    target[pixel] += factor * (left - edges[pixel] + before - edges[pixels + pixel]);
    left = edges[pixel];
  }
}

/** 1 on every edge that lies inside the image. */
export function innerEdges(shape: ImageShape): Float64Array {
  const { columns, rows } = shape;
  const ramp = new Float64Array(columns * rows).map((_, pixel) => (pixel % columns) + Math.floor(pixel / columns));
  return differencesOf(ramp, shape);
}

/** For each pixel, the sum of the weights on its edges: the diagonal of Dᵀ diag(weights) D. */
export function edgeSums(weights: Float64Array, { columns, rows }: ImageShape): Float64Array {
  const pixels = columns * rows;
  const sums = new Float64Array(pixels);
  for (let pixel = 0; pixel < pixels; pixel++) {
    sums[pixel] = weights[pixel] + weights[pixels + pixel];
    if (pixel > 0) sums[pixel] += weights[pixel - 1];
    if (pixel >= columns) sums[pixel] += weights[pixels + pixel - columns];
  }
  return sums;
}
