import { Hono } from 'hono';
import { z } from 'zod';
import type { Work } from '../../compute/resources';
import { InputError } from '../../model/errors';
import { type Recipe, recipeSchema } from '../../model/recipe';
import type { Scan } from '../../model/scan';
import { coverageOf } from '../../xray/coverage';
import { centreOf, degrees } from '../../xray/geometry';
import { correctedSinogram, correctedView } from '../../xray/views/pictures';
import { prepareViews, storedImage } from '../preview';
import type { Workbench } from '../workbench';
import { jsonBody, reply } from './http';

const pictureSchema = z.object({ recipe: recipeSchema, index: z.int().min(0) });

/** The raw data of a scan of projections. `index` counts stored images, views or rows, as the route's name says. */
export const projectionRoutes = ({ open, workFor }: Workbench) =>
  new Hono()
    .post('/:id/image', jsonBody(pictureSchema), async (c) => {
      const [scan, { recipe, index }] = [await open.scan(c.req.param('id')), c.req.valid('json')];
      if (scan.kind !== 'projections') throw new InputError(`${scan.name} holds no projections.`);
      return reply(await storedImage(scan, recipe, index, workFor(c.req.raw)));
    })
    .post('/:id/view', jsonBody(pictureSchema), async (c) => {
      const [{ recipe, index }, work] = [c.req.valid('json'), workFor(c.req.raw)];
      const views = await prepareViews(await open.scan(c.req.param('id')), recipe, work);
      checkIndex('view', index, views.geometry.angles.length);
      return reply(await correctedView(views, index, work));
    })
    .post('/:id/row', jsonBody(pictureSchema), async (c) => {
      const [{ recipe, index }, work] = [c.req.valid('json'), workFor(c.req.raw)];
      const views = await prepareViews(await open.scan(c.req.param('id')), recipe, work);
      checkIndex('row', index, views.geometry.rows);
      return reply(await correctedSinogram(views, index, work));
    });

function checkIndex(name: string, index: number, count: number): void {
  if (index >= count) throw new InputError(`There is no ${name} ${index}. The last is ${count - 1}.`);
}

/** What links projections, sinogram and slices under a recipe. */
export async function describeViews(scan: Scan, recipe: Recipe, work: Work) {
  const { geometry, correction } = await prepareViews(scan, recipe, work);
  return {
    geometry,
    /** Detector pixels in each pixel of the geometry, along u and v. */
    binning: correction.binning,
    /** The views by rising angle. */
    order: coverageOf(geometry.angles).order,
    /** The stored image of each view. */
    images: correction.images,
    /** As the settings of these names would state it. */
    alignment: { centre: (centreOf(geometry) + 0.5) * correction.binning[0] - 0.5, roll: degrees(geometry.roll) },
  };
}

export type Views = Awaited<ReturnType<typeof describeViews>>;
