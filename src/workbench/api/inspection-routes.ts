import { writeFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { z } from 'zod';
import { denoisingSchema } from '../../analysis/denoise';
import { measurementSchema } from '../../analysis/measurement';
import { phasesTask } from '../../analysis/sample-phases';
import { wholeBox } from '../../model/volume';
import { geometryOf } from '../inspection/geometry';
import { changeMeasurements, readInspection, saveMeasurement } from '../inspection/inspection-file';
import { denoiseJob, measureJob, surfaceJob, surfaceSchema } from '../inspection/jobs';
import { checkLayer, measure } from '../inspection/measure';
import { destinationSchema, saveFile, saveSlice, sliceSchema } from '../inspection/saving';
import type { Workbench } from '../workbench';
import { jsonBody, queryOf, reply } from './http';

const askedSchema = measurementSchema.omit({ answer: true });
const fileQuery = z.object({ path: z.string().min(1), replace: z.stringbool() });

/** Measuring a volume, and making other things from it. */
export const inspectionRoutes = ({ library, open, jobs, workFor }: Workbench) =>
  new Hono()
    .get('/:id/measurements', async (c) =>
      reply((await readInspection((await library.volume(c.req.param('id'))).path)).measurements),
    )
    .post('/:id/measurements', jsonBody(askedSchema), async (c) => {
      const [volume, asked] = [await open.volume(c.req.param('id')), c.req.valid('json')];
      const answer = await measure(volume, asked.question, asked.layer, workFor(c.req.raw));
      return reply((await saveMeasurement(volume.path, { ...asked, answer })).measurements);
    })
    .post('/:id/measurement-jobs', jsonBody(askedSchema), async (c) => {
      const [{ id, name, path }, asked] = [await library.volume(c.req.param('id')), c.req.valid('json')];
      await saveMeasurement(path, asked);
      return reply(jobs.add(measureJob, { id, asked }, `${asked.name} of ${name}`));
    })
    .patch('/:id/measurements/:entry', jsonBody(measurementSchema.pick({ name: true })), async (c) => {
      const { id, entry } = c.req.param();
      const { measurements } = await changeMeasurements((await library.volume(id)).path, (all) =>
        all.map((measurement) => (measurement.id === entry ? { ...measurement, ...c.req.valid('json') } : measurement)),
      );
      return reply(measurements);
    })
    .delete('/:id/measurements/:entry', async (c) => {
      const { id, entry } = c.req.param();
      const { path } = await library.volume(id);
      return reply((await changeMeasurements(path, (all) => all.filter((other) => other.id !== entry))).measurements);
    })
    .get('/:id/phases', queryOf(z.object({ layer: z.coerce.number<string>().int().min(0) })), async (c) => {
      const [volume, { layer }] = [await open.volume(c.req.param('id')), c.req.valid('query')];
      checkLayer(volume, layer);
      const work = workFor(c.req.raw);
      return reply(
        await work.pool.run(phasesTask, { path: volume.path, box: wholeBox(volume.header.grid), layer }, work),
      );
    })
    .get('/:id/geometry', async (c) => reply(await geometryOf(await open.volume(c.req.param('id')))))
    .post('/:id/denoise', jsonBody(denoisingSchema), async (c) => {
      const { id, name } = await library.volume(c.req.param('id'));
      return reply(jobs.add(denoiseJob, { id, denoising: c.req.valid('json') }, `Denoise ${name}`));
    })
    .post('/:id/surface', jsonBody(surfaceSchema), async (c) => {
      const { id, name } = await library.volume(c.req.param('id'));
      return reply(jobs.add(surfaceJob, { id, ...c.req.valid('json') }, `Surface of ${name}`));
    })
    .post('/:id/slice', jsonBody(sliceSchema.extend({ to: destinationSchema })), async (c) => {
      const { to, ...slice } = c.req.valid('json');
      return reply(await saveSlice(await open.volume(c.req.param('id')), slice, to, workFor(c.req.raw)));
    })
    .post('/:id/document', queryOf(fileQuery), async (c) => {
      const { path } = await library.volume(c.req.param('id'));
      const bytes = new Uint8Array(await c.req.arrayBuffer());
      return reply(
        await saveFile(c.req.valid('query'), ['.png', '.csv', '.html'], path, (file) => writeFile(file, bytes)),
      );
    });
