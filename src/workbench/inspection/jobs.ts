import { open, rm } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { type Denoising, denoise, describeDenoising } from '../../analysis/denoise';
import { boxSchema, type Measurement } from '../../analysis/measurement';
import { extractSurface } from '../../analysis/surface';
import { openVolume } from '../../formats/open-volume';
import { createZarrVolume } from '../../formats/zarr/writer';
import type { JobKind } from '../jobs/job';
import { newId } from '../library/record-folder';
import { changeInspection, changeMeasurements, readInspection } from './inspection-file';
import { boxWithin, checkLayer, measure } from './measure';
import { destinationSchema, saveFile } from './saving';

/** Answers a saved measurement, unless it or the voxel size has been changed in the meantime. */
export const measureJob: JobKind<{ id: string; asked: Measurement }> = {
  name: 'measure',
  async run({ id, asked }, context) {
    const volume = await openVolume((await context.library.volume(id)).path);
    const answer = await measure(volume, asked.question, asked.layer, context);
    if (!isDeepStrictEqual((await openVolume(volume.path)).header, volume.header)) return {};
    const isAsked = (saved: Measurement) =>
      saved.id === asked.id && JSON.stringify(saved.question) === JSON.stringify(asked.question);
    await changeMeasurements(volume.path, (all) => all.map((saved) => (isAsked(saved) ? { ...saved, answer } : saved)));
    return {};
  },
};

export const denoiseJob: JobKind<{ id: string; denoising: Denoising }> = {
  name: 'denoise',
  async run({ id, denoising }, context) {
    const { library } = context;
    const source = await library.volume(id);
    const volume = await openVolume(source.path);
    const [resultId, filter] = [newId(), describeDenoising(denoising)];
    const path = library.resultPath(resultId);
    try {
      const { recorded, processing } = await readInspection(volume.path);
      const writer = await createZarrVolume(path, volume.header, context);
      await denoise(volume, denoising, writer.write, context);
      await changeInspection(path, () => ({ measurements: [], recorded, processing: [...processing, filter] }));
      await writer.finish();
    } catch (error) {
      await rm(path, { recursive: true, force: true });
      throw error;
    }
    const given = { id: resultId, name: `${source.name} (${filter})`, scanId: source.scanId };
    return { datasetId: (await library.addVolume(await openVolume(path), given)).id };
  },
};

export const surfaceSchema = z.object({
  threshold: z.number(),
  box: boxSchema.optional(),
  level: z.int().min(0),
  layer: z.int().min(0),
  to: destinationSchema,
});

export const surfaceJob: JobKind<z.infer<typeof surfaceSchema> & { id: string }> = {
  name: 'surface',
  async run({ id, to, box, ...options }, context) {
    const volume = await openVolume((await context.library.volume(id)).path);
    checkLayer(volume, options.layer);
    const triangles = await saveFile(to, ['.stl'], volume.path, async (staged) => {
      const file = await open(staged, 'w');
      const write = (bytes: Uint8Array, position: number) => file.write(bytes, 0, bytes.length, position);
      return extractSurface(volume, { ...options, box: boxWithin(volume, box) }, write, context).finally(() =>
        file.close(),
      );
    });
    return { message: `Wrote ${triangles.toLocaleString('en')} triangles to ${to.path}.` };
  },
};
