import type { Recipe } from '../../src/model/recipe';
import { api, receive } from '../api/client';
import { attempt } from '../controls/toasts';
import { showDatasetById } from '../library/datasets';
import { useDevice } from './device-choice';
import { outcomeOf } from './jobs';

/** Queues a reconstruction. Its result is shown when it is done, unless the operator has gone on working meanwhile. */
export async function startReconstruction(id: string, recipe: Recipe): Promise<void> {
  const waiting = new AbortController();
  for (const type of ['pointerdown', 'keydown']) {
    window.addEventListener(type, () => waiting.abort(), { capture: true, signal: waiting.signal });
  }
  const job = await receive(
    api.scans[':id'].reconstruct.$post({ param: { id }, json: { recipe, device: useDevice.getState() } }),
  );
  void attempt(async () => {
    const resultId = (await outcomeOf(job))?.datasetId;
    if (resultId !== undefined && !waiting.signal.aborted) await showDatasetById(resultId);
    waiting.abort();
  });
}
