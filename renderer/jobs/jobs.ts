import type { Job, JobOutcome } from '../../src/workbench/jobs/job';
import { api, receive } from '../api/client';
import { useWorkbench } from '../api/workbench-events';

export const isActive = ({ status }: Job): boolean => status.state === 'waiting' || status.state === 'running';

export const useJob = (id: string): Job | undefined => useWorkbench(({ jobs }) => jobs.find((job) => job.id === id));

export const cancelJob = (id: string) => receive(api.jobs[':id'].cancel.$post({ param: { id } }));

export const stopJobHere = (id: string) => receive(api.jobs[':id'].stop.$post({ param: { id } }));

/** Resolves to the job's outcome once it is done, or to nothing if it stops short. The jobs bar tells of a failure. */
export function outcomeOf({ id }: Pick<Job, 'id'>): Promise<JobOutcome | undefined> {
  return new Promise((resolve) => {
    const check = () => {
      const job = useWorkbench.getState().jobs.find((candidate) => candidate.id === id);
      if (!job || isActive(job)) return;
      unsubscribe();
      resolve(job.status.state === 'done' ? job.status.outcome : undefined);
    };
    const unsubscribe = useWorkbench.subscribe(check);
    check();
  });
}
