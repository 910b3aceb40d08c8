import { create } from 'zustand';
import { messageOf } from '../../src/model/errors';
import type { Job } from '../../src/workbench/jobs/job';
import { api, receiveEvents } from './client';
import { queries } from './queries';

const reconnectMs = 1500;

/** The workbench's jobs, and why it cannot be reached, if it cannot. */
export const useWorkbench = create<{ jobs: readonly Job[]; fault?: string }>(() => ({ jobs: [] }));

/** Keeps the jobs and the library up to date for as long as the page lives. */
export async function followWorkbench(): Promise<never> {
  for (;;) {
    await receiveEvents(api.events.$get(), (event) => {
      if (event.topic === 'jobs') useWorkbench.setState({ jobs: event.jobs, fault: undefined });
      else void queries.invalidateQueries({ queryKey: ['library'] });
    }).catch((error) => useWorkbench.setState({ fault: messageOf(error) }));
    await new Promise((resolve) => setTimeout(resolve, reconnectMs));
  }
}
