import { z } from 'zod';
import type { Work } from '../../compute/resources';
import type { IterationWatcher } from '../../model/iteration';
import type { Library } from '../library/library';

export const jobFormat = 1;

const outcomeSchema = z.object({
  /** The dataset that the job added to the library. */
  datasetId: z.string().optional(),
  /** A line for the operator, such as where a file was written. */
  message: z.string().optional(),
  warnings: z.array(z.string()).readonly().optional(),
  /** Any JSON value for whoever started the job, such as a measurement. */
  value: z.unknown().optional(),
});

const statusSchema = z.discriminatedUnion('state', [
  z.object({ state: z.literal('waiting') }),
  z.object({
    state: z.literal('running'),
    share: z.number(),
    step: z.string().optional(),
    secondsLeft: z.number().optional(),
    /** The iterations done, in a job that can be watched and stopped early. */
    iteration: z.number().optional(),
  }),
  z.object({ state: z.literal('done'), seconds: z.number(), outcome: outcomeSchema }),
  z.object({ state: z.literal('failed'), message: z.string() }),
  z.object({ state: z.literal('cancelled') }),
  /** The program ended before the job did. */
  z.object({ state: z.literal('interrupted') }),
]);

export const storedJobSchema = z.object({
  id: z.string(),
  kind: z.string(),
  title: z.string(),
  created: z.string(),
  input: z.unknown(),
  /** The process that runs it. Another program on the same library leaves the job alone while that one lives. */
  owner: z.number(),
  status: statusSchema,
});

export type JobOutcome = z.infer<typeof outcomeSchema>;
export type JobStatus = z.infer<typeof statusSchema>;
export type StoredJob = z.infer<typeof storedJobSchema>;

/** A job as the window sees it. */
export interface Job extends Pick<StoredJob, 'id' | 'kind' | 'title' | 'created' | 'status'> {
  readonly canResume: boolean;
  /** The `resultId` of its input: the volume that it is writing, which can be viewed meanwhile. */
  readonly resultId?: string;
}

export interface JobContext extends Work {
  readonly library: Library;
  readonly onProgress: (share: number) => void;
  /** Names what the job is doing now, such as `Finding the centre`. */
  onStep(step: string): void;
  readonly watcher: IterationWatcher;
}

/** Something slow that the queue can run. Its input is JSON, and is stored with the job. */
export interface JobKind<Input> {
  readonly name: string;
  /** Starts at once, beside the queue. For work that someone is watching, such as an acquisition. */
  readonly immediate?: boolean;
  run(input: Input, context: JobContext): Promise<JobOutcome>;
  /** Deletes what an unfinished run left behind, once the operator gives the job up. */
  discard?(input: Input, library: Library): Promise<void>;
}

/** A kind that can be run again from its stored input, after a failure or a restart. List it in `resumable-jobs.ts`. */
export interface ResumableJobKind<Input = unknown> extends JobKind<Input> {
  readonly input: z.ZodType<Input>;
}
