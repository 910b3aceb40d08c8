import { emptyRecipe } from '../../src/model/recipe';
import { api, receive } from '../api/client';
import { outcomeOf } from '../jobs/jobs';
import { startReconstruction } from '../jobs/start-reconstruction';
import { showDatasetById } from './datasets';

/** Scans a simulated part, shows the scan, and reconstructs it. */
export async function trySample(): Promise<void> {
  const outcome = await outcomeOf(await receive(api.library.sample.$post()));
  if (outcome?.datasetId === undefined) return;
  await showDatasetById(outcome.datasetId);
  await startReconstruction(outcome.datasetId, emptyRecipe);
}
