import { Hono } from 'hono';
import type { Workbench } from '../workbench';
import { reply } from './http';

/** Follows and steers jobs. The route of each topic starts its own. */
export const jobRoutes = ({ jobs }: Workbench) =>
  new Hono()
    .get('/', () => reply(jobs.list()))
    .post('/:id/cancel', async (c) => reply(await jobs.cancel(c.req.param('id'))))
    .get('/:id/iteration', (c) => reply(jobs.iterationOf(c.req.param('id')) ?? null))
    .post('/:id/stop', (c) => reply(jobs.stopHere(c.req.param('id'))))
    .post('/:id/resume', (c) => reply(jobs.resume(c.req.param('id'))))
    .delete('/:id', async (c) => reply(await jobs.dismiss(c.req.param('id'))));
