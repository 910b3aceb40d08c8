import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { exists } from '../../formats/io/file';
import { readJson } from '../../formats/text/json';
import { InputError } from '../../model/errors';
import { parseRecipe, recipeSchema } from '../../model/recipe';
import { writeStaged } from '../staged-output';
import type { Workbench } from '../workbench';
import { jsonBody, reply } from './http';

const fileSchema = z.object({ path: z.string().min(1) });

/** Recipes as files, which the command line takes too, and as results record them. */
export const recipeRoutes = ({ open }: Workbench) =>
  new Hono()
    .post('/load', jsonBody(fileSchema), async (c) => reply(await readRecipe(c.req.valid('json').path)))
    .post('/save', jsonBody(fileSchema.extend({ recipe: recipeSchema })), async (c) => {
      const { path: chosen, recipe } = c.req.valid('json');
      const file = path.resolve(chosen);
      // Only a recipe is ever replaced, so a slip in the dialog cannot cost a scan its scan.json.
      if (await exists(file)) {
        await readRecipe(file).catch(() => {
          throw new InputError(`${file} exists, and is not a recipe that can be replaced. Choose another name.`);
        });
      }
      await writeStaged(file, { replace: true, inputs: [] }, (staged) =>
        writeFile(staged, `${JSON.stringify(recipe, null, 2)}\n`),
      );
      return reply({ path: file });
    })
    .get('/of/:id', async (c) => {
      const { header, path: location } = await open.volume(c.req.param('id'));
      if (header.provenance) return reply(header.provenance.recipe);
      throw new InputError(`${location} does not record how it was made.`);
    });

const readRecipe = async (file: string) => parseRecipe(await readJson(file), file);
