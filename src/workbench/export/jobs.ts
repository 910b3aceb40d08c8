import { statSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import type { Work } from '../../compute/resources';
import { flushFolder } from '../../formats/io/file';
import { openVolume } from '../../formats/open-volume';
import { conversionSchema, formatIds } from '../../model/export';
import type { Volume } from '../../model/volume';
import type { ResumableJobKind } from '../jobs/job';
import type { VolumeRecord } from '../library/dataset';
import type { Library } from '../library/library';
import { newId } from '../library/record-folder';
import { describeExport, exportVolume } from './convert';

export const exportSchema = z.object({
  to: z.object({ path: z.string().min(1), format: z.enum(formatIds).optional(), replace: z.boolean() }),
  conversion: conversionSchema,
});

export const exportJob: ResumableJobKind<z.infer<typeof exportSchema> & { id: string }> = {
  name: 'export',
  input: exportSchema.extend({ id: z.string() }),
  async run({ id, to, conversion }, job) {
    const exported = await exportVolume(await openVolume((await job.library.volume(id)).path), to, conversion, job);
    return { message: `Wrote ${to.path}: ${describeExport(exported)}.`, warnings: exported.warnings };
  },
};

/** The viewer needs a pyramid, and measurements a place to be kept. Only our OME-Zarr has both. */
export const isViewable = (volume: Volume): boolean => volume.format === 'zarr';

/** Adds a volume to the library: as it is if it can be viewed, and else as a copy in OME-Zarr. */
export async function addViewable(volume: Volume, library: Library, work: Work, name?: string): Promise<VolumeRecord> {
  if (isViewable(volume)) return library.addVolume(volume, { name });
  const id = newId();
  await exportVolume(volume, { path: library.resultPath(id), replace: false }, {}, work);
  await flushFolder(library.resultPath(id));
  return library.addVolume(await openVolume(library.resultPath(id)), { id, name: name ?? nameOf(volume) });
}

/** A series that was opened by one of its files is called after its folder. */
function nameOf(volume: Volume): string {
  const isOneOfSeries = ['dicom', 'tiff-stack'].includes(volume.format) && statSync(volume.path).isFile();
  return path.basename(isOneOfSeries ? path.dirname(volume.path) : volume.path);
}

export const openVolumeJob: ResumableJobKind<{ path: string }> = {
  name: 'open-volume',
  input: z.object({ path: z.string() }),
  // Someone is waiting to see it.
  immediate: true,
  async run(input, job) {
    const volume = await openVolume(input.path);
    return { datasetId: (await addViewable(volume, job.library, job)).id, warnings: volume.warnings };
  },
};
