import { defineTask } from '../compute/task';
import type { Box, Volume } from '../model/volume';
import { robustHistogram } from './histogram';
import { findPhases, type Phases } from './phases';

const sampledSlices = 32;
const samplesPerSlice = 2 ** 17;

/** Air and material in a box, from evenly spread voxels at full resolution, since the pyramid mixes the two. */
export async function samplePhases(volume: Volume, box: Box, layer: number): Promise<Phases> {
  const [columns, rows, depth] = box.size;
  const slices = Math.min(depth, sampledSlices);
  const perSlice = Math.min(columns * rows, samplesPerSlice);
  const samples = new Float32Array(slices * perSlice);
  for (let slice = 0; slice < slices; slice++) {
    const z = box.start[2] + Math.floor(((slice + 0.5) * depth) / slices);
    const values = await volume.read({ start: [box.start[0], box.start[1], z], size: [columns, rows, 1] }, { layer });
    for (let i = 0; i < perSlice; i++)
      samples[slice * perSlice + i] = values[Math.floor((i * values.length) / perSlice)];
  }
  return findPhases(robustHistogram(samples), volume.header.valueUnit === 'HU' ? -1000 : 0);
}

export const phasesTask = defineTask(
  'analysis.phases',
  async ({ path, box, layer }: { path: string; box: Box; layer: number }, { openVolume }) =>
    samplePhases(await openVolume(path), box, layer),
);
