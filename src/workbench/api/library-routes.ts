import path from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Work } from '../../compute/resources';
import { openScan } from '../../formats/open-scan';
import { openVolume } from '../../formats/open-volume';
import { recipeSchema } from '../../model/recipe';
import { addViewable } from '../export/jobs';
import { sampleJob } from '../jobs/sample-job';
import { type Dataset, scanSourceSchema, withPath } from '../library/dataset';
import type { Library } from '../library/library';
import { newId } from '../library/record-folder';
import { thumbnailOf } from '../library/thumbnail';
import type { Workbench } from '../workbench';
import { jsonBody, reply } from './http';

const changeSchema = z.object({ name: z.string().min(1).optional(), recipe: recipeSchema.optional() });

const openingSchema = changeSchema.extend({
  source: scanSourceSchema,
  /** Without it, the path is tried as a scan and then as a volume. */
  kind: z.enum(['scan', 'volume']).optional(),
});

export const libraryRoutes = ({ library, open, jobs, workFor }: Workbench) =>
  new Hono()
    .get('/', async () => reply(await library.list()))
    .post('/', jsonBody(openingSchema), async (c) => {
      const dataset = await addPath(library, c.req.valid('json'), workFor(c.req.raw));
      open.forget(dataset.id);
      return reply(dataset);
    })
    .post('/sample', () => reply(jobs.add(sampleJob, { folderId: newId() }, 'Scan a sample')))
    .get('/:id/thumbnail', async (c) =>
      reply(await thumbnailOf(await library.get(c.req.param('id')), library, workFor(c.req.raw))),
    )
    .patch('/:id', jsonBody(changeSchema), async (c) =>
      reply(await library.update(c.req.param('id'), (dataset) => ({ ...dataset, ...c.req.valid('json') }))),
    )
    .delete('/:id', async (c) => reply(await library.remove(c.req.param('id'))))
    .post('/:id/restore', async (c) => reply(await library.restore(c.req.param('id'))))
    .post('/:id/relink', jsonBody(z.object({ path: z.string().min(1) })), async (c) => {
      const id = c.req.param('id');
      const location = path.resolve(c.req.valid('json').path);
      const moved = withPath(await library.get(id), location);
      await (moved.kind === 'scan' ? openScan(moved.source) : openVolume(moved.path));
      const dataset = await library.update(id, (stored) => withPath(stored, location));
      open.forget(id);
      return reply(dataset);
    });

async function addPath(
  library: Library,
  { kind, source, ...given }: z.infer<typeof openingSchema>,
  work: Work,
): Promise<Dataset> {
  const location = path.resolve(source.path);
  const addScan = async () => library.addScan(await openScan({ ...source, path: location }), given);
  const addVolume = async () => addViewable(await openVolume(location), library, work, given.name);
  if (kind !== undefined) return kind === 'scan' ? addScan() : addVolume();
  return addScan().catch((scanError: unknown) => addVolume().catch(() => Promise.reject(scanError)));
}
