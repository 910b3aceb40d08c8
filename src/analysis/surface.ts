import type { Work } from '../compute/resources';
import { defineTask } from '../compute/task';
import { InputError } from '../model/errors';
import { type Grid, positionAt, type Triple } from '../model/grid';
import type { Box, Volume } from '../model/volume';
import { boxAtLevel, boxBetween, copyOverlap, endOf, overlap, readBlock, splitBox } from './blocks';
import { marchCubes } from './marching-cubes';
import { cross, norm, perAxis, product, scale, subtract } from './vectors';

export interface SurfaceOptions {
  readonly threshold: number;
  /** In voxels of level 0. The surface is closed where the box cuts the part. */
  readonly box: Box;
  /** Each further level of the pyramid gives about a quarter of the triangles. */
  readonly level: number;
  readonly layer: number;
}

const stlHeaderBytes = 84;
const triangleBytes = 50;
const pieceSize: Triple = [128, 128, 64];

interface PieceInput extends SurfaceOptions {
  readonly path: string;
  readonly grid: Grid;
  /** The first corners of the cubes to march, at the level. */
  readonly piece: Box;
}

export const surfaceTask = defineTask('analysis.surface', async (input: PieceInput, { openVolume }) => {
  const { piece, level, layer, grid } = input;
  const corners: Box = { start: piece.start, size: perAxis((axis) => piece.size[axis] + 1) };
  const block = { ...corners, values: new Float32Array(product(corners.size)).fill(Number.NaN) };
  const inside = overlap(corners, boxAtLevel(input.box, level));
  copyOverlap(await readBlock(await openVolume(input.path), inside, { level, layer }), block);
  const place = (axis: number, index: number) => positionAt(grid, axis, (index + 0.5) * 2 ** level - 0.5);
  return encodeTriangles(marchCubes(block, input.threshold).map((index, i) => place(i % 3, index)));
});

function encodeTriangles(vertices: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer((vertices.length / 9) * triangleBytes));
  for (let first = 0; first < vertices.length; first += 9) {
    const [a, b, c] = [0, 3, 6].map((vertex) => perAxis((axis) => vertices[first + vertex + axis]));
    const normal = cross(subtract(b, a), subtract(c, a));
    const numbers = [...scale(normal, 1 / (norm(normal) || 1)), ...a, ...b, ...c];
    for (let i = 0; i < 12; i++) view.setFloat32((first / 9) * triangleBytes + 4 * i, numbers[i], true);
  }
  return new Uint8Array(view.buffer);
}

/**
 * Writes a closed surface as binary STL, in the volume's length unit and along its grid's axes.
 * `write` takes bytes and their place in the file. It resolves to the number of triangles.
 */
export async function extractSurface(
  { path, header, levels }: Volume,
  options: SurfaceOptions,
  write: (bytes: Uint8Array, position: number) => Promise<unknown>,
  work: Work,
): Promise<number> {
  if (header.grid.size.length < 3) throw new InputError('A surface needs a volume with three axes.');
  if (options.level >= levels.length)
    throw new InputError(`The volume has no level ${options.level}. Use a finer one.`);
  const box = boxAtLevel(options.box, options.level);
  const pieces = splitBox(boxBetween(subtract(box.start, [1, 1, 1]), endOf(box)), pieceSize);
  let position = stlHeaderBytes;
  for (let first = 0; first < pieces.length; first += work.pool.threads) {
    const batch = pieces.slice(first, first + work.pool.threads);
    const inputs = batch.map((piece) => ({ ...options, path, grid: header.grid, piece }));
    for (const bytes of await work.pool.map(surfaceTask, inputs, { signal: work.signal })) {
      await write(bytes, position);
      position += bytes.length;
    }
    work.onProgress?.((first + batch.length) / pieces.length);
  }
  const triangles = (position - stlHeaderBytes) / triangleBytes;
  if (triangles === 0) throw new InputError(`No voxel reaches the threshold ${options.threshold}. Lower it.`);
  const head = new Uint8Array(stlHeaderBytes);
  new TextEncoder().encodeInto(`Tomodesk surface, unit: ${header.lengthUnit}`, head.subarray(0, 80));
  new DataView(head.buffer).setUint32(80, triangles, true);
  await write(head, 0);
  return triangles;
}
