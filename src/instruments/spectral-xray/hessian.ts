import { lazyKernelModule } from '../../compute/kernel-module';
import { edgeSums, type ImageShape, innerEdges } from '../../math/differences';
import type { Product } from '../../math/krylov';
import { addScaled } from '../../math/vectors';
import type { Expansion } from './penalties';
import { invertBlocks, type PixelBlocks } from './pixel-blocks';

const kernelModule = lazyKernelModule<{
  addProducts(target: number, left: number, right: number, pixels: number): void;
  addLaplacian(target: number, image: number, across: number, down: number, columns: number, pixels: number): void;
}>('image-products');

/**
 * The products with H = JᵀJ + the penalties' Hessians, and with the inverse of its diagonal blocks, for vectors as
 * [material][pixel]. They work in this thread's kernel, and last until the next call.
 */
export function loadHessian(
  blocks: PixelBlocks,
  expansions: readonly Expansion[],
  shape: ImageShape,
): { multiply: Product; precondition: Product } {
  const { kernels } = kernelModule();
  const materials = blocks.length;
  const pixels = shape.columns * shape.rows;
  const place = imagePlacer(2 * materials ** 2 + 6 * materials + 3, shape);
  const placeEdges = (edges: Float64Array) => [place(edges.subarray(0, pixels)), place(edges.subarray(pixels))];
  const inside = innerEdges(shape);
  const own = blocks.map((row, material) =>
    row.map((entries, other) =>
      place(other === material ? entries.map((entry) => entry + expansions[material].level) : entries),
    ),
  );
  const inverse = invertBlocks(
    blocks,
    expansions.map((expansion) => diagonalOf(expansion, shape)),
  ).map((row) => row.map(place));
  const [inputs, outputs] = [0, 1].map(() => blocks.map(() => place()));
  const [plain, bends] = [placeEdges(inside), place()];
  const stencils = expansions.map(({ edges, bending }) => ({
    edges: edges && placeEdges(edges),
    bending: bending > 0 ? placeEdges(inside.map((weight) => weight * bending)) : undefined,
  }));
  const addLaplacian = (target: Float64Array, image: Float64Array, [across, down]: Float64Array[]) =>
    kernels.addLaplacian(
      target.byteOffset,
      image.byteOffset,
      across.byteOffset,
      down.byteOffset,
      shape.columns,
      pixels,
    );

  function addPenalties(material: number): void {
    const { edges, bending } = stencils[material];
    if (edges) addLaplacian(outputs[material], inputs[material], edges);
    if (!bending) return;
    addLaplacian(bends.fill(0), inputs[material], plain);
    addLaplacian(outputs[material], bends, bending);
  }

  const productWith =
    (matrices: PixelBlocks, addRest?: (material: number) => void): Product =>
    (input, output) => {
      for (const [material, image] of inputs.entries())
        image.set(input.subarray(material * pixels, (material + 1) * pixels));
      for (const [material, image] of outputs.entries()) {
        image.fill(0);
        for (const [other, entries] of matrices[material].entries())
          kernels.addProducts(image.byteOffset, entries.byteOffset, inputs[other].byteOffset, pixels);
        addRest?.(material);
        output.set(image, material * pixels);
      }
    };
  return { multiply: productWith(own, addPenalties), precondition: productWith(inverse) };
}

/** A function that puts up to `count` images in the kernel's memory, with the margins of zeros that it needs. */
function imagePlacer(count: number, { columns, rows }: ImageShape): (values?: Float64Array) => Float64Array {
  const [pixels, margin] = [columns * rows, columns + 2];
  const { room } = kernelModule().reserveDoubles({ room: margin + count * (pixels + margin) });
  room.fill(0);
  let next = margin;
  return (values) => {
    const image = room.subarray(next, next + pixels);
    if (values) image.set(values);
    next += pixels + margin;
    return image;
  };
}

function diagonalOf({ level, edges, bending }: Expansion, shape: ImageShape): Float64Array {
  const diagonal = edgeSums(innerEdges(shape), shape).map(
    (neighbours) => level + bending * neighbours * (neighbours + 1),
  );
  if (edges) addScaled(diagonal, 1, edgeSums(edges, shape));
  return diagonal;
}
