import { rm } from 'node:fs/promises';
import { z } from 'zod';
import { flushFolder } from '../../formats/io/file';
import { openScan } from '../../formats/open-scan';
import { openVolume } from '../../formats/open-volume';
import { centreUsed } from '../../model/batch';
import { deviceChoices } from '../../model/device';
import { recipeSchema } from '../../model/recipe';
import type { Library } from '../library/library';
import { planReconstruction, reconstruct } from '../reconstruct';
import type { ResumableJobKind } from './job';

const input = z.object({
  scanId: z.string(),
  recipe: recipeSchema,
  device: z.enum(deviceChoices).optional(),
  resultId: z.string().regex(/^[0-9a-f]+$/),
});

/** The `value` of its outcome, for the summary of a batch. */
export interface ReconstructionFacts {
  readonly centre?: number;
  readonly size: readonly number[];
  readonly warnings: readonly string[];
}

/** Reconstructs a scan of the library into a result, which is listed only once it is whole. */
export const reconstructionJob: ResumableJobKind<z.infer<typeof input>> = {
  name: 'reconstruct',
  input,
  async run({ scanId, recipe, device = 'auto', resultId }, job) {
    const { library } = job;
    if (await library.has(resultId)) return { datasetId: resultId };
    job.onStep('Preparing');
    const { source } = await library.scan(scanId);
    const onGpu = (name: string) => job.onStep(`Reconstructing on ${name}`);
    const plan = await planReconstruction(await openScan(source), recipe, { ...job, device, onGpu });

    job.onStep('Reconstructing');
    const path = library.resultPath(resultId);
    const onResume = (slices: number) => job.onStep(`Going on from slice ${slices}`);
    const { provenance } = await reconstruct(plan, { path, onResume }, job);
    job.onStep('Saving');
    await flushFolder(path);
    await library.addVolume(await openVolume(path), { id: resultId, scanId, name: await nextName(scanId, library) });
    const value: ReconstructionFacts = {
      centre: centreUsed(recipe, plan.found),
      size: plan.header.grid.size,
      warnings: provenance.warnings,
    };
    const raised = provenance.warnings.filter((warning) => !plan.warnings.includes(warning));
    return { datasetId: resultId, warnings: raised, value };
  },
  discard: ({ resultId }, library) => deleteUnfinished(resultId, library),
};

async function deleteUnfinished(resultId: string, library: Library): Promise<void> {
  if (!(await library.has(resultId))) await rm(library.resultPath(resultId), { recursive: true, force: true });
}

/** The scan's name with the first number above those of its other results. */
async function nextName(scanId: string, library: Library): Promise<string> {
  const { datasets } = await library.list();
  const numbers = datasets
    .filter((dataset) => dataset.kind === 'volume' && dataset.scanId === scanId)
    .map(({ name }) => Number(/ #(\d+)$/.exec(name)?.[1] ?? 0));
  return `${(await library.scan(scanId)).name} #${Math.max(0, ...numbers) + 1}`;
}
