import path from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { referTo } from '../../compute/task';
import { openScan } from '../../formats/open-scan';
import { readAngles } from '../../formats/text/angle-file';
import { InputError } from '../../model/errors';
import { recipeSchema } from '../../model/recipe';
import type { ProjectionScan, Scan, ScanSource } from '../../model/scan';
import { checkImportedImages, drawImportThumbnails, quickSlice } from '../import/pictures';
import { newProfileSchema, ScannerProfiles } from '../import/profiles';
import { survey } from '../import/survey';
import { scanSourceSchema } from '../library/dataset';
import type { Workbench } from '../workbench';
import { jsonBody, reply } from './http';

const sourceSchema = z.object({
  source: scanSourceSchema.transform((source) => ({ ...source, path: path.resolve(source.path) })),
});
const orientationSchema = z.object({ transpose: z.boolean(), flipColumns: z.boolean(), flipRows: z.boolean() });

/** What the import dialog asks about an export that is not yet in the library. */
export function importRoutes({ library, workFor }: Workbench) {
  const profiles = new ScannerProfiles(library.home);
  let surveyed: Scan | undefined;
  const scanAt = async (source: ScanSource): Promise<ProjectionScan> => {
    const scan =
      surveyed && JSON.stringify(surveyed.source) === JSON.stringify(source) ? surveyed : await openScan(source);
    if (scan.kind === 'projections') return scan;
    throw new InputError(`${source.path} holds no projections.`);
  };
  const remember = (scan: Scan) => {
    surveyed = scan;
  };
  return new Hono()
    .post('/survey', jsonBody(sourceSchema), async (c) => reply(await survey(c.req.valid('json').source, remember)))
    .post('/thumbnails', jsonBody(sourceSchema.extend({ orientation: orientationSchema })), async (c) => {
      const { source, orientation } = c.req.valid('json');
      const work = workFor(c.req.raw);
      return reply(
        await work.pool.run(drawImportThumbnails, { scan: referTo(await scanAt(source)), orientation }, work),
      );
    })
    .post('/faults', jsonBody(sourceSchema), async (c) => {
      const work = workFor(c.req.raw);
      return reply(await work.pool.run(checkImportedImages, referTo(await scanAt(c.req.valid('json').source)), work));
    })
    .post(
      '/slice',
      jsonBody(sourceSchema.extend({ recipe: recipeSchema, height: z.number().min(0).max(1) })),
      async (c) => {
        const { source, recipe, height } = c.req.valid('json');
        return reply(await quickSlice(await scanAt(source), recipe, height, workFor(c.req.raw)));
      },
    )
    .post('/angles', jsonBody(z.object({ path: z.string().min(1) })), async (c) =>
      reply(await readAngles(c.req.valid('json').path)),
    )
    .get('/profiles', async () => reply(await profiles.list()))
    .post('/profiles', jsonBody(newProfileSchema), async (c) => reply(await profiles.save(c.req.valid('json'))))
    .delete('/profiles/:id', async (c) => {
      await profiles.remove(c.req.param('id'));
      return reply(await profiles.list());
    });
}
