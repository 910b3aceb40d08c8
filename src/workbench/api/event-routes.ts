import { Hono } from 'hono';
import type { Job } from '../jobs/job';
import type { Workbench } from '../workbench';
import { eventStream } from './http';

export type WorkbenchEvent = { topic: 'library' } | { topic: 'jobs'; jobs: Job[] };

const progressIntervalMs = 100;

/** Tells the window of every change to the library and the jobs, starting with their present state. */
export const eventRoutes = ({ changes, jobs }: Workbench) =>
  new Hono().get('/', (c) =>
    eventStream<WorkbenchEvent>(c.req.raw, (send) => {
      let timer: NodeJS.Timeout | undefined;
      const sendLibrary = () => send({ topic: 'library' });
      const sendJobs = () => {
        timer = undefined;
        send({ topic: 'jobs', jobs: jobs.list() });
      };
      const sendJobsSoon = () => {
        timer ??= setTimeout(sendJobs, progressIntervalMs);
      };
      sendLibrary();
      sendJobs();
      changes.on('library', sendLibrary).on('jobs', sendJobsSoon);
      return () => {
        clearTimeout(timer);
        changes.off('library', sendLibrary).off('jobs', sendJobsSoon);
      };
    }),
  );
