import type { ResumableJobKind } from './job';

/** The kinds of job that the operator can resume after a failure or a restart. */
export const resumableJobs: readonly ResumableJobKind[] = [];
