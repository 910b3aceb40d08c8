import { rm } from 'node:fs/promises';
import { z } from 'zod';
import { openScan } from '../../formats/open-scan';
import { writeSampleScan } from '../acquire/sample-scan';
import type { Library } from '../library/library';
import type { ResumableJobKind } from './job';

const input = z.object({ folderId: z.string().regex(/^[0-9a-f]+$/) });

/** Traces the sample scan into the library. */
export const sampleJob: ResumableJobKind<z.infer<typeof input>> = {
  name: 'sample',
  input,
  async run({ folderId }, job) {
    const path = job.library.scanFolder(folderId);
    await deleteUnlisted(folderId, job.library);
    job.onStep('Tracing rays');
    await writeSampleScan(path, job);
    return { datasetId: (await job.library.addScan(await openScan({ path }))).id };
  },
  discard: ({ folderId }, library) => deleteUnlisted(folderId, library),
};

async function deleteUnlisted(folderId: string, library: Library): Promise<void> {
  const folder = library.scanFolder(folderId);
  const { datasets } = await library.list();
  const isListed = datasets.some((dataset) => dataset.kind === 'scan' && dataset.source.path.startsWith(folder));
  if (!isListed) await rm(folder, { recursive: true, force: true });
}
