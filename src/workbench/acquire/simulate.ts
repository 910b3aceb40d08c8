import path from 'node:path';
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { createNpyVolume } from '../../formats/npy/volume';
import { ScanFolderWriter } from '../../formats/scan-folder-writer';
import { framesOf } from '../../instruments/simulation';
import type { Simulation, Truth } from '../../instruments/simulator';
import { sizeOf } from '../../model/grid';
import { splitRange, wholeRange } from '../../model/range';
import { layerCount, type VolumeWriter } from '../../model/volume';

const slabVoxels = 2 ** 20;
/** The share of the work that the frames take, if the truth is written too. */
const framesShare = 0.9;

/** Writes a simulation's scan folder as fast as it can be computed. */
export async function writeSimulatedScan(
  simulation: Simulation,
  folder: string,
  name: string,
  work: Work,
): Promise<void> {
  const stored = await simulation.calibrate({ ...work, onProgress: undefined });
  const writer = await ScanFolderWriter.create(folder, { ...simulation.protocol, name }, stored);
  try {
    for await (const frame of framesOf(simulation, 0, work)) {
      await writer.append(frame);
      work.onProgress?.(writer.frames / simulation.protocol.frames);
    }
  } finally {
    await writer.close();
  }
}

/** Writes the scan folder, with `truth.npy` in it. */
export async function writeScanAndTruth(
  simulation: Simulation,
  folder: string,
  name: string,
  work: Work,
): Promise<void> {
  await writeSimulatedScan(simulation, folder, name, { ...work, ...stepOf(work, 0, framesShare) });
  const writer = await createNpyVolume(path.join(folder, 'truth.npy'), simulation.truth.header);
  await writeTruth(simulation.truth, writer, { ...work, ...stepOf(work, framesShare, 1) });
}

export async function writeTruth({ header, read }: Truth, writer: VolumeWriter, work: Work): Promise<void> {
  const [columns, rows, slices] = sizeOf(header.grid);
  const slabs = splitRange(wholeRange(slices), Math.ceil(slabVoxels / (columns * rows)));
  const layers = layerCount(header);
  const quiet = { ...work, onProgress: undefined };
  for (let layer = 0; layer < layers; layer++) {
    for (const { first, end } of splitRange(wholeRange(slabs.length), work.pool.threads)) {
      const drawn = await Promise.all(slabs.slice(first, end).map((slab) => read(slab, layer, quiet)));
      for (const [i, values] of drawn.entries())
        await writer.write({ firstSlice: slabs[first + i].first, layer, values });
      work.onProgress?.((layer + end / slabs.length) / layers);
    }
  }
  await writer.finish(header);
}
