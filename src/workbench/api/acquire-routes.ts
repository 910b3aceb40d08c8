import path from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Instrument } from '../../instruments/instrument';
import { findInstrument, instruments } from '../../instruments/instruments';
import { paces } from '../../instruments/simulated-driver';
import { prepareSimulation, seedSchema } from '../../instruments/simulation';
import { limits } from '../../model/limits';
import { emptyRecipe, recipeSchema } from '../../model/recipe';
import { commands } from '../acquire/device-states';
import { liveSlice } from '../acquire/live-slice';
import type { Workbench } from '../workbench';
import { jsonBody, reply } from './http';

/** A plan's `tour` has the rig's poses at this many frames, from the first to the last, so that a camera can fit them all. */
const tourStops = 13;

const controls = z.record(z.string(), z.unknown()).default({});

const watchSchema = z.object({
  folder: z.string().min(1),
  views: z.int().min(1).max(limits.views).optional(),
  quietSeconds: z.number().min(1).max(86_400).default(30),
  recipe: recipeSchema.default(emptyRecipe),
});

function describe({ id, title, summary, simulator }: Instrument) {
  const schema = z.toJSONSchema(simulator.controls.extend({ seed: seedSchema }), { io: 'input' });
  return { id, title, summary, presets: simulator.presets, controls: schema as object };
}

export type InstrumentDescription = ReturnType<typeof describe>;

/** The window polls these while it shows them. */
export const acquireRoutes = ({ scanners, workFor }: Workbench) =>
  new Hono()
    .get('/instruments', () => reply(instruments.map(describe)))
    .get('/instruments/:id', (c) => reply(scanners.station(c.req.param('id')).status))
    .post('/instruments/:id/plan', jsonBody(z.object({ controls })), async (c) => {
      const instrument = findInstrument(c.req.param('id'));
      const simulation = await prepareSimulation(instrument, c.req.valid('json').controls, workFor(c.req.raw));
      const { protocol, figures, warnings, rig } = simulation;
      const stops = Array.from({ length: tourStops }, (_, stop) =>
        Math.round((stop * (protocol.frames - 1)) / (tourStops - 1)),
      );
      const tour = stops.map((frame) => simulation.poses(frame));
      return reply({ protocol, figures, warnings, rig, tour, hasScene: simulation.scene !== undefined });
    })
    .post('/instruments/:id/command', jsonBody(z.object({ command: z.enum(commands), controls })), async (c) => {
      const station = scanners.station(c.req.param('id'));
      await station.device.command(c.req.valid('json').command, c.req.valid('json').controls);
      return reply(station.status);
    })
    .patch('/instruments/:id', jsonBody(z.object({ pace: z.enum(paces), isDoorOpen: z.boolean() }).partial()), (c) => {
      const station = scanners.station(c.req.param('id'));
      const { pace, isDoorOpen } = c.req.valid('json');
      if (pace !== undefined) station.driver.pace = pace;
      if (isDoorOpen !== undefined) station.driver.setDoor(isDoorOpen);
      return reply(station.status);
    })
    .get('/instruments/:id/live', (c) =>
      reply(scanners.station(c.req.param('id')).acquisition?.live.snapshot() ?? null),
    )
    .get('/instruments/:id/slice', async (c) => {
      const { acquisition } = scanners.station(c.req.param('id'));
      return reply(acquisition?.frames ? await liveSlice(acquisition.folder, workFor(c.req.raw)) : null);
    })
    .get('/instruments/:id/scene', async (c) => {
      const { acquisition, driver } = scanners.station(c.req.param('id'));
      const frame = Math.max(0, (acquisition?.frames ?? 0) - 1);
      return reply((acquisition && (await driver.simulation.scene?.(frame, workFor(c.req.raw)))) ?? null);
    })
    .get('/watch', () => reply(scanners.watchStatus ?? null))
    .post('/watch', jsonBody(watchSchema), async (c) => {
      const { recipe, folder, ...rules } = c.req.valid('json');
      await scanners.startWatch({ ...rules, folder: path.resolve(folder) }, recipe);
      return reply(scanners.watchStatus ?? null);
    })
    .get('/watch/live', () => reply(scanners.watch?.live.snapshot() ?? null));
