import path from 'node:path';
import { type Grid, sizeOf, type Triple } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import type { ChunkedArray } from './chunked-array';

const chunkSide = 64;
/** A profile may have a million samples in each of many channels, which short chunks would scatter over as many files. */
const profileChunkLength = 2 ** 16;

const mapTriple = ([x, y, z]: Triple, map: (length: number) => number): Triple => [map(x), map(y), map(z)];

/** The sizes of the pyramid's levels, down to the first with no side longer than a volume's chunk. */
export function levelSizes(grid: Grid): Triple[] {
  const sizes = [sizeOf(grid)];
  for (let size = sizes[0]; Math.max(...size) > chunkSide; sizes.push(size)) {
    size = mapTriple(size, (length) => Math.ceil(length / 2));
  }
  return sizes;
}

export const chunkSizeOf = (size: Triple, { profile }: Pick<VolumeHeader, 'profile'> = {}): Triple =>
  mapTriple(size, (length) => Math.min(length, profile ? profileChunkLength : chunkSide));

/** Where one layer of one level lies. Frames and channels are leading axes with one entry in each chunk. */
export function chunkedArrayOf(folder: string, header: VolumeHeader, level: number, layer: number): ChunkedArray {
  const channelCount = header.channels?.length ?? 1;
  const frame = header.frames ? [Math.floor(layer / channelCount)] : [];
  const channel = header.channels ? [layer % channelCount] : [];
  const size = levelSizes(header.grid)[level];
  return {
    folder: path.join(folder, ...[level, ...frame, ...channel].map(String)),
    size,
    chunk: chunkSizeOf(size, header),
  };
}
