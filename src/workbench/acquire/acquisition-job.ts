import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { openVolume } from '../../formats/open-volume';
import { createZarrVolume } from '../../formats/zarr/writer';
import type { Truth } from '../../instruments/simulator';
import type { JobContext, JobKind } from '../jobs/job';
import { newId } from '../library/record-folder';
import type { Acquisition } from './acquisition';
import { writeTruth } from './simulate';

/** Shows an acquisition among the jobs, where cancelling aborts it. A simulator's truth then becomes a volume under the scan. */
export function acquisitionJob(acquisition: Acquisition, abort: () => Promise<void>, truth?: Truth): JobKind<null> {
  return {
    name: 'acquire',
    immediate: true,
    async run(_input, context) {
      const planned = acquisition.protocol.frames;
      acquisition.on('frame', () => context.onProgress(acquisition.frames / planned));
      if (!acquisition.isClosed) await once(acquisition, 'closed', { signal: context.signal }).catch(abort);
      context.signal.throwIfAborted();
      const { scanId, frames } = acquisition;
      if (truth && scanId) await keepTruth(truth, scanId, context);
      return {
        datasetId: scanId,
        message: frames < planned ? `Aborted after ${frames} of ${planned} frames` : undefined,
      };
    },
  };
}

async function keepTruth(truth: Truth, scanId: string, context: JobContext): Promise<void> {
  const id = newId();
  const location = context.library.resultPath(id);
  context.onStep('Drawing the truth');
  try {
    await writeTruth(truth, await createZarrVolume(location, truth.header, context), {
      ...context,
      onProgress: undefined,
    });
    const name = `Truth of ${(await context.library.scan(scanId)).name}`;
    await context.library.addVolume(await openVolume(location), { id, scanId, name });
  } catch (error) {
    await rm(location, { recursive: true, force: true });
    throw error;
  }
}
