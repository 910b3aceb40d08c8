import { Hono } from 'hono';
import { z } from 'zod';
import { boxOfSize, overlap } from '../../analysis/blocks';
import { product } from '../../analysis/vectors';
import { exists } from '../../formats/io/file';
import { openVolume } from '../../formats/open-volume';
import { InputError } from '../../model/errors';
import type { Triple } from '../../model/grid';
import type { Box, Volume } from '../../model/volume';
import { readInspection } from '../inspection/inspection-file';
import { checkLayer } from '../inspection/measure';
import { revisionOf } from '../inspection/revision';
import { correctVoxelSize, voxelSizeSchema } from '../inspection/voxel-size';
import type { Workbench } from '../workbench';
import { jsonBody, queryOf, reply } from './http';

const mostVoxels = 2 ** 24;
const index = z.coerce.number<string>().int().min(0);
const triple = z
  .string()
  .regex(/^\d+,\d+,\d+$/)
  .transform((text) => text.split(',').map(Number) as [number, number, number]);

/** A volume's description and its values, block by block. A result answers as soon as its job has started it. */
export function volumeRoutes({ library, open }: Workbench) {
  const viewable = (id: string): Promise<Volume> =>
    open.volume(id).catch(async (error: unknown) => {
      if (!/^[0-9a-f]+$/.test(id) || !(await exists(library.resultPath(id)))) throw error;
      return openVolume(library.resultPath(id));
    });

  return new Hono()
    .get('/:id', async (c) => {
      open.forget(c.req.param('id'));
      const volume = await viewable(c.req.param('id'));
      const { path, header, levels, warnings } = volume;
      // Damaged measurements are reported by their own route, and must not keep the volume from being seen.
      const { recorded, processing = [] } = (await readInspection(path).catch(() => undefined)) ?? {};
      return reply({ path, header, levels, warnings, recorded, processing, revision: await revisionOf(volume) });
    })
    .get('/:id/block', queryOf(z.object({ level: index, layer: index, start: triple, size: triple })), async (c) => {
      const { level, layer, ...box } = c.req.valid('query');
      const volume = await viewable(c.req.param('id'));
      checkLayer(volume, layer);
      checkBlock(volume, level, box);
      return reply(await volume.read(box, { level, layer }));
    })
    .get('/:id/course', queryOf(z.object({ channel: index, voxel: triple })), async (c) => {
      const { channel, voxel } = c.req.valid('query');
      return reply(await courseAt(await viewable(c.req.param('id')), voxel, channel));
    })
    .put('/:id/voxel-size', jsonBody(z.object({ voxelSize: voxelSizeSchema.optional() })), async (c) => {
      const id = c.req.param('id');
      await correctVoxelSize((await library.volume(id)).path, c.req.valid('json').voxelSize);
      return reply(open.forget(id));
    });
}

/** The value of one voxel in every frame. */
async function courseAt(volume: Volume, voxel: Triple, channel: number): Promise<Float32Array> {
  const { frames = 1, channels } = volume.header;
  const box: Box = { start: voxel, size: [1, 1, 1] };
  checkBlock(volume, 0, box);
  const course = new Float32Array(frames);
  for (let frame = 0; frame < frames; frame++) {
    const layer = frame * (channels?.length ?? 1) + channel;
    checkLayer(volume, layer);
    [course[frame]] = await volume.read(box, { layer });
  }
  return course;
}

function checkBlock({ levels }: Volume, level: number, box: Box): void {
  const isInside = level < levels.length && overlap(box, boxOfSize(levels[level])).size.join() === box.size.join();
  if (!isInside) throw new InputError('That block lies outside the volume.');
  if (product(box.size) > mostVoxels) throw new InputError(`Ask for at most ${mostVoxels} voxels at a time.`);
}
