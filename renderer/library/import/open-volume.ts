import type { Dataset } from '../../../src/workbench/library/dataset';
import { api, receive } from '../../api/client';
import { outcomeOf } from '../../jobs/jobs';

/** Adds a volume to the library. One of another program is converted first, as a job that may fail or be cancelled. */
export async function openVolumePath(path: string): Promise<Dataset | undefined> {
  const { datasetId, job } = await receive(api.exports.open.$post({ json: { path } }));
  const id = job ? (await outcomeOf(job))?.datasetId : datasetId;
  return (await receive(api.library.$get())).datasets.find((dataset) => dataset.id === id);
}
