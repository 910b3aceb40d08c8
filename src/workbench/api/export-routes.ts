import path from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { openVolume } from '../../formats/open-volume';
import { planExport } from '../export/convert';
import { exportJob, exportSchema, isViewable, openVolumeJob } from '../export/jobs';
import type { Workbench } from '../workbench';
import { jsonBody, reply } from './http';

/** Volumes on their way in and out. What can be refused at once is refused before a job starts. */
export const exportRoutes = ({ library, open, jobs }: Workbench) =>
  new Hono()
    .post('/open', jsonBody(z.object({ path: z.string().min(1) })), async (c) => {
      const volume = await openVolume(path.resolve(c.req.valid('json').path));
      const datasetId = isViewable(volume) ? (await library.addVolume(volume)).id : undefined;
      if (datasetId) open.forget(datasetId);
      const job = datasetId
        ? undefined
        : jobs.add(openVolumeJob, { path: volume.path }, `Open ${path.basename(volume.path)}`);
      return reply({ datasetId, job });
    })
    .post('/:id', jsonBody(exportSchema), async (c) => {
      const [id, request] = [c.req.param('id'), c.req.valid('json')];
      const dataset = await library.volume(id);
      await planExport(await openVolume(dataset.path), request.to, request.conversion);
      return reply(jobs.add(exportJob, { id, ...request }, `Export ${dataset.name}`));
    });
