/** One small symmetric matrix for each pixel, as [material][material][pixel]. */
export type PixelBlocks = readonly (readonly Float64Array[])[];

export function zeroBlocks(materials: number, pixels: number): PixelBlocks {
  return Array.from({ length: materials }, () => Array.from({ length: materials }, () => new Float64Array(pixels)));
}

/** Multiplies each pixel's masses by its block. Both vectors are [material][pixel]. */
export function multiplyBlocks(blocks: PixelBlocks, input: Float64Array, output: Float64Array): void {
  const pixels = blocks[0][0].length;
  const imageOf = (masses: Float64Array, material: number) =>
    masses.subarray(material * pixels, (material + 1) * pixels);
  output.fill(0);
  for (const [material, row] of blocks.entries())
    for (const [other, entries] of row.entries())
      addProducts(imageOf(output, material), entries, imageOf(input, other));
}

/** target += left · right, pixel by pixel. */
export function addProducts(target: Float64Array, left: Float64Array, right: Float64Array): void {
  for (let pixel = 0; pixel < target.length; pixel++) target[pixel] += left[pixel] * right[pixel];
}

/**
 * The inverse of each block, after adding `diagonals` to it, by Gauss-Jordan elimination.
 * A material on which a pixel has no hold at all gets zeros there.
 */
export function invertBlocks(blocks: PixelBlocks, diagonals?: readonly Float64Array[]): PixelBlocks {
  const inverse = blocks.map((row, material) =>
    row.map((entries, other) =>
      diagonals && other === material
        ? entries.map((entry, pixel) => entry + diagonals[material][pixel])
        : entries.slice(),
    ),
  );
  for (const [step, pivotRow] of inverse.entries()) {
    const reciprocals = pivotRow[step].map((pivot) => (pivot > 0 ? 1 / pivot : 0));
    pivotRow[step].fill(1);
    for (const entries of pivotRow)
      for (let pixel = 0; pixel < entries.length; pixel++) entries[pixel] *= reciprocals[pixel];
    for (const row of inverse.filter((other) => other !== pivotRow)) {
      const factors = row[step].map((entry) => -entry);
      row[step].fill(0);
      for (const [column, entries] of row.entries()) addProducts(entries, factors, pivotRow[column]);
    }
  }
  return inverse;
}
