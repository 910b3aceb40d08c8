import { ChevronDown, ChevronUp, Layers } from 'lucide-react';
import { useEffect, useState } from 'react';
import { useWorkbench } from '../api/workbench-events';
import { isQueued, useBatch } from '../batch/batch';
import { showBatch } from '../batch/batch-dialog';
import { Button } from '../controls/button';
import { Notice } from '../controls/layout';
import { notify } from '../controls/toasts';
import { JobRow } from './job-row';
import { isActive } from './jobs';
import './jobs.css';

/** The job that matters most now, and on request all of them. */
export function JobsBar() {
  const { jobs, fault } = useWorkbench();
  const [showsAll, setShowsAll] = useState(false);
  useEffect(() => announceFailures(), []);
  const hasBatch = useBatch(({ batch }) => batch !== undefined && isQueued(batch));
  const foremost = jobs.find(({ status }) => status.state === 'running') ?? jobs.at(-1);
  const activeCount = jobs.filter(isActive).length;
  const isListed = showsAll && foremost !== undefined;
  return (
    <footer className="jobs">
      {fault && <Notice tone="error">{fault}</Notice>}
      <section className="jobs-bar" aria-label="Jobs">
        <div className={isListed ? 'jobs-list grow' : 'grow'}>
          {isListed ? jobs.map((job) => <JobRow key={job.id} job={job} />) : foremost && <JobRow job={foremost} />}
          {!foremost && <div className="job muted">No jobs</div>}
        </div>
        {hasBatch && (
          <Button variant="quiet" icon={Layers} onClick={showBatch}>
            Batch summary
          </Button>
        )}
        <Button
          variant="quiet"
          icon={isListed ? ChevronDown : ChevronUp}
          aria-expanded={isListed}
          disabled={!foremost}
          onClick={() => setShowsAll(!showsAll)}
        >
          {activeCount > 1 ? `${activeCount} jobs to do` : `All jobs (${jobs.length})`}
        </Button>
      </section>
    </footer>
  );
}

/** The next job takes a failed one's place in the bar, so a failure is also told as a message. */
function announceFailures(): () => void {
  return useWorkbench.subscribe(({ jobs }, before) => {
    for (const { id, title, status } of jobs) {
      const earlier = before.jobs.find((job) => job.id === id);
      if (status.state === 'failed' && earlier && isActive(earlier)) {
        notify({ tone: 'error', message: `${title} failed. ${status.message}` });
      }
    }
  });
}
