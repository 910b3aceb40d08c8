import { type Lattice, sampleTile, tilesOf, voxelsUnder } from '../../../../src/analysis/lattice';
import { advance, cross, dominantAxis, perAxis } from '../../../../src/analysis/vectors';
import type { Box } from '../../../../src/model/volume';
import type { Extent, Picture } from '../../image/picture';
import { type ChunkCache, type Need, priorities, type Source } from './chunk-cache';

export interface Cut {
  readonly source: Source;
  readonly level: number;
  readonly lattice: Lattice;
}

/** One picture of each volume that is shown, all of one size and in one place. */
export interface Sheet {
  readonly cuts: readonly Cut[];
  readonly extent: Extent;
}

export interface SliceRequest {
  readonly sharp: Sheet;
  /** A coarse sheet, to show while the sharp one takes time. */
  readonly overview?: Sheet;
  readonly interpolate: boolean;
}

/** For each volume, its pictures in the order of drawing. */
export type SlicePictures = Picture[][];

/** A wait shorter than this is less disturbing than a flash of the overview. */
const patienceMs = 120;
/** Each showing of a half-done picture copies and colours all of it, so it is rare. */
const progressMs = 700;
const tilesAtOnce = 12;
const longestBusyMs = 30;
const chunkDepth = 8;

/** Chunks are thin across the slice, so that little is fetched that is not shown, and paging still finds neighbours. */
function needFor({ steps }: Lattice, priority: number, signal: AbortSignal): Need {
  const across = dominantAxis(cross(steps[0], steps[1]));
  return { signal, priority, chunkSize: perAxis((axis) => (axis === across ? chunkDepth : 128)) };
}

/** Samples a slice from its middle outward, and shows what there is so far whenever that takes a while. */
export async function streamSlice(
  cache: ChunkCache,
  { sharp, overview, interpolate }: SliceRequest,
  signal: AbortSignal,
  showSoFar: (pictures: SlicePictures) => void,
): Promise<SlicePictures> {
  const pictures = blankPictures(sharp);
  let isDone = false;
  let behind: Picture[] | undefined;
  const first = setTimeout(async () => {
    if (!overview) return;
    behind = await fill(cache, overview, blankPictures(overview), interpolate, priorities.overview, signal).catch(
      () => undefined,
    );
    if (behind && !isDone) showSoFar(behind.map((picture) => [picture]));
  }, patienceMs);
  const later = setInterval(
    () => showSoFar(pictures.map((picture, index) => (behind ? [behind[index], picture] : [picture]))),
    progressMs,
  );
  try {
    await fill(cache, sharp, pictures, interpolate, priorities.visible, signal);
  } finally {
    isDone = true;
    clearTimeout(first);
    clearInterval(later);
  }
  for (const cut of sharp.cuts) fetchAhead(cache, cut, signal);
  return pictures.map((picture) => [picture]);
}

function blankPictures({ cuts, extent }: Sheet): Picture[] {
  const [width, height] = cuts[0].lattice.size;
  return cuts.map(() => ({ width, height, extent, values: new Float32Array(width * height).fill(Number.NaN) }));
}

async function fill(
  cache: ChunkCache,
  { cuts }: Sheet,
  pictures: Picture[],
  interpolate: boolean,
  priority: number,
  signal: AbortSignal,
): Promise<Picture[]> {
  const { lattice } = cuts[0];
  const distanceOf = ({ start, size }: Box) =>
    Math.hypot(...[0, 1].map((i) => 2 * start[i] + size[i] - lattice.size[i]));
  const tiles = tilesOf(lattice).sort((a, b) => distanceOf(b) - distanceOf(a));
  const volumes = cuts.map((cut) => cache.voxelsOf(cut.source, needFor(cut.lattice, priority, signal)));
  const takeTiles = async () => {
    for (let tile = tiles.pop(); tile; tile = tiles.pop()) {
      for (const [index, cut] of cuts.entries()) {
        await letMessagesIn();
        signal.throwIfAborted();
        await sampleTile(volumes[index], cut.lattice, tile, { level: cut.level, interpolate }, pictures[index].values);
      }
    }
  };
  await Promise.all(Array.from({ length: lattice.size[2] > 2 * chunkDepth ? 3 : tilesAtOnce }, takeTiles));
  return pictures;
}

let busySince: number | undefined;

/** Cached chunks never make the thread wait, so a thick slab would keep it from hearing that it is not needed. */
async function letMessagesIn(): Promise<void> {
  if (busySince === undefined) {
    busySince = performance.now();
    setTimeout(() => {
      busySince = undefined;
    });
  } else if (performance.now() - busySince > longestBusyMs) await new Promise((resolve) => setTimeout(resolve));
}

/** Fetches what paging either way will need next. */
function fetchAhead(cache: ChunkCache, { source, level, lattice }: Cut, signal: AbortSignal): void {
  if (lattice.size[2] > 1) return;
  const need = needFor(lattice, priorities.ahead, signal);
  for (const slices of [-chunkDepth / 2, chunkDepth / 2]) {
    const shifted = { ...lattice, origin: advance(lattice.origin, lattice.steps[2], slices) };
    for (const tile of tilesOf(shifted)) {
      const box = voxelsUnder(source, shifted, tile, level);
      if (box) void Promise.allSettled(cache.chunksUnder(source, level, box, need));
    }
  }
}
