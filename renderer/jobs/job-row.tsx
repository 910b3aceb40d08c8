import { Ban, CircleAlert, CircleCheck, CirclePause, Clock, X } from 'lucide-react';
import { assertNever } from '../../src/model/errors';
import type { Job, JobStatus } from '../../src/workbench/jobs/job';
import { api, receive } from '../api/client';
import { Button, IconButton, Spinner } from '../controls/button';
import { formatDuration } from '../controls/format';
import { ProgressBar } from '../controls/layout';
import { attempt } from '../controls/toasts';
import { showDatasetById } from '../library/datasets';
import { useNavigation } from '../shell/navigation';
import { watchIterations } from './iteration-dialog';
import { cancelJob, isActive, stopJobHere } from './jobs';

const icons = {
  waiting: Clock,
  running: Spinner,
  done: CircleCheck,
  failed: CircleAlert,
  cancelled: Ban,
  interrupted: CirclePause,
};

export function describeStatus(status: JobStatus): string {
  switch (status.state) {
    case 'waiting':
      return 'Waiting';
    case 'running': {
      const left = status.secondsLeft !== undefined && `${formatDuration(status.secondsLeft)} left`;
      return [status.step, `${Math.floor(status.share * 100)} %`, left].filter(Boolean).join(' · ');
    }
    case 'done': {
      const { message, warnings = [] } = status.outcome;
      return [`Done in ${formatDuration(status.seconds)}`, message, ...warnings].filter(Boolean).join(' · ');
    }
    case 'failed':
      return status.message;
    case 'cancelled':
      return 'Cancelled';
    case 'interrupted':
      return 'Interrupted when Tomodesk closed';
    default:
      return assertNever(status);
  }
}

export function JobRow({ job }: { readonly job: Job }) {
  const { id, title, status } = job;
  const Icon = icons[status.state];
  const datasetId = status.state === 'done' ? status.outcome.datasetId : undefined;
  const isIterating = status.state === 'running' && status.iteration !== undefined;
  const route = api.jobs[':id'];
  return (
    <div className="job" data-state={status.state}>
      <Icon />
      <span className="job-title ellipsis">{title}</span>
      {status.state === 'running' && <ProgressBar label={title} share={status.share || undefined} />}
      <span className="job-status grow" title={describeStatus(status)}>
        {describeStatus(status)}
      </span>
      {isIterating && <Button onClick={() => watchIterations(id)}>Watch</Button>}
      {isIterating && <Button onClick={() => attempt(() => stopJobHere(id))}>Stop here</Button>}
      {status.state === 'running' && !isIterating && job.resultId && (
        <Button onClick={() => useNavigation.setState({ workspace: 'inspect', volumeId: job.resultId })}>Watch</Button>
      )}
      {datasetId && <Button onClick={() => attempt(() => showDatasetById(datasetId))}>Show</Button>}
      {job.canResume && (
        <Button onClick={() => attempt(() => receive(route.resume.$post({ param: { id } })))}>Resume</Button>
      )}
      {isActive(job) ? (
        <Button onClick={() => attempt(() => cancelJob(id))}>Cancel</Button>
      ) : (
        <IconButton
          icon={X}
          label={job.canResume ? 'Give this job up' : 'Clear from the list'}
          onClick={() => attempt(() => receive(route.$delete({ param: { id } })))}
        />
      )}
    </div>
  );
}
