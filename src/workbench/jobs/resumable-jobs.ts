import { exportJob, openVolumeJob } from '../export/jobs';
import type { ResumableJobKind } from './job';
import { reconstructionJob } from './reconstruction-job';
import { sampleJob } from './sample-job';

/** The kinds of job that the operator can resume after a failure or a restart. */
export const resumableJobs: readonly ResumableJobKind[] = [exportJob, openVolumeJob, reconstructionJob, sampleJob];
