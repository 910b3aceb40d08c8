import { Hono } from 'hono';
import { z } from 'zod';
import type { Work } from '../../compute/resources';
import { adviseMethods } from '../../instruments/advice';
import { deviceChoices } from '../../model/device';
import { InputError } from '../../model/errors';
import { type Grid, sizeOf } from '../../model/grid';
import { type Recipe, recipeSchema, type Settings } from '../../model/recipe';
import type { Scan } from '../../model/scan';
import { gridSettingsSchema } from '../../model/settings';
import { chooseAutomatically } from '../auto';
import { estimateRun } from '../estimate';
import type { JobKind } from '../jobs/job';
import { reconstructionJob } from '../jobs/reconstruction-job';
import { newId } from '../library/record-folder';
import { previewSlice, sharpnessOf } from '../preview';
import { rawDataOf } from '../raw-data';
import { planReconstruction } from '../reconstruct';
import type { Workbench } from '../workbench';
import { jsonBody, reply } from './http';
import { describeViews } from './projection-routes';
import { describeScan } from './scan-description';

const withRecipe = z.object({ recipe: recipeSchema });
const withGrid = withRecipe.extend({
  grid: z.custom<Grid>(
    (grid) => gridSettingsSchema.required({ size: true, spacing: true, centre: true }).safeParse(grid).success,
  ),
  layer: z.int().min(0).optional(),
});
const withFocus = withRecipe.extend({
  focus: z.object({
    dials: z.record(z.string(), z.int().min(0)),
    point: z.tuple([z.number(), z.number()]).readonly().optional(),
    slice: z.int().min(0),
    frame: z.int().min(0),
  }),
});

const mostPreviewVoxels = 4096 ** 2;

/** Plans, previews and runs the reconstruction of a scan in the library. */
export const scanRoutes = ({ library, open, jobs, workFor }: Workbench) =>
  new Hono()
    .get('/:id', async (c) => reply(describeScan(await open.scan(c.req.param('id')))))
    .post('/:id/plan', jsonBody(withRecipe), async (c) => {
      const [scan, { recipe }, work] = [await open.scan(c.req.param('id')), c.req.valid('json'), workFor(c.req.raw)];
      const { header, found, warnings, analyse, dependsOnGrid } = await planReconstruction(scan, recipe, work);
      const views = scan.kind === 'projections' ? await describeViews(scan, recipe, work) : undefined;
      const hasAnalysis = analyse !== undefined;
      return reply({
        header,
        found: { ...views?.alignment, ...found } as Settings,
        warnings,
        views,
        hasAnalysis,
        dependsOnGrid,
      });
    })
    .post('/:id/analysis', jsonBody(withFocus), async (c) => {
      const [{ recipe, focus }, work] = [c.req.valid('json'), workFor(c.req.raw)];
      const { analyse, header } = await planReconstruction(await open.scan(c.req.param('id')), recipe, work);
      const slice = Math.min(focus.slice, sizeOf(header.grid)[2] - 1);
      const frame = Math.min(focus.frame, (header.frames ?? 1) - 1);
      return reply((await analyse?.({ ...focus, slice, frame }, work)) ?? null);
    })
    .post('/:id/advice', jsonBody(withRecipe), async (c) =>
      reply(adviseMethods(await open.scan(c.req.param('id')), c.req.valid('json').recipe)),
    )
    .post('/:id/overview', jsonBody(withRecipe), async (c) => {
      const scan = await open.scan(c.req.param('id'));
      return reply(await rawDataOf(scan, c.req.valid('json').recipe, workFor(c.req.raw)).overview());
    })
    .post('/:id/frame', jsonBody(withRecipe.extend({ index: z.int().min(0) })), async (c) => {
      const [scan, { recipe, index }] = [await open.scan(c.req.param('id')), c.req.valid('json')];
      return reply(await rawDataOf(scan, recipe, workFor(c.req.raw)).frame(index));
    })
    .post('/:id/slice', jsonBody(withGrid), async (c) =>
      reply(await sliceOn(await open.scan(c.req.param('id')), c.req.valid('json'), workFor(c.req.raw))),
    )
    .post('/:id/trial', jsonBody(withGrid), async (c) => {
      const work = workFor(c.req.raw);
      const slice = await sliceOn(await open.scan(c.req.param('id')), c.req.valid('json'), work);
      return reply({ ...slice, score: await sharpnessOf(slice, work) });
    })
    .post('/:id/auto', jsonBody(withRecipe), async (c) => {
      const { id, name } = await library.scan(c.req.param('id'));
      return reply(jobs.add(autoJob(await open.scan(id)), c.req.valid('json').recipe, `Auto on ${name}`));
    })
    .post('/:id/estimate', jsonBody(withRecipe), async (c) => {
      const work = workFor(c.req.raw);
      const plan = await planReconstruction(await open.scan(c.req.param('id')), c.req.valid('json').recipe, work);
      return reply({ ...(await estimateRun(plan, work)), freeBytes: await library.freeBytes() });
    })
    .post('/:id/reconstruct', jsonBody(withRecipe.extend({ device: z.enum(deviceChoices).optional() })), async (c) => {
      const { id, name } = await library.scan(c.req.param('id'));
      const input = { scanId: id, ...c.req.valid('json'), resultId: newId() };
      return reply(jobs.add(reconstructionJob, input, `Reconstruct ${name}`));
    });

/** It takes the scan that the previews use, so that they find its stages in the cache. Its value is an `AutoOutcome`. */
const autoJob = (scan: Scan): JobKind<Recipe> => ({
  name: 'auto',
  immediate: true,
  run: async (recipe, job) => ({ value: await chooseAutomatically(scan, recipe, job) }),
});

/** The first slice of any grid, which need not be the result's. */
async function sliceOn(scan: Scan, { recipe, grid, layer }: z.infer<typeof withGrid>, work: Work) {
  const [width, height] = sizeOf(grid);
  if (width * height > mostPreviewVoxels)
    throw new InputError(`A preview of ${width} × ${height} voxels is too large.`);
  const plan = await planReconstruction(scan, recipe, work);
  return previewSlice({ ...plan, header: { ...plan.header, grid } }, { slice: 0, layer }, work);
}
