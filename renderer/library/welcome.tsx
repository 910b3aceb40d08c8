import { FlaskConical, FolderOpen, ScanLine } from 'lucide-react';
import { useWorkbench } from '../api/workbench-events';
import { Button } from '../controls/button';
import { EmptyState } from '../controls/layout';
import { attempt } from '../controls/toasts';
import { isActive } from '../jobs/jobs';
import { chooseAndOpen } from './open';
import { trySample } from './sample';

/** What a workspace shows until a scan is chosen. */
export function Welcome() {
  const isSampling = useWorkbench(({ jobs }) => jobs.some((job) => job.kind === 'sample' && isActive(job)));
  const how = window.desktop
    ? 'Drop its folder, or any one of its files, on this window.'
    : 'Choose its folder, or any one of its files.';
  return (
    <div className="welcome">
      <EmptyState
        icon={ScanLine}
        title="Start with a scan"
        text={`${how} Your files are read in place and never changed.`}
      >
        <Button
          variant="primary"
          className="large"
          icon={FolderOpen}
          onClick={() => attempt(() => chooseAndOpen('file'))}
        >
          Open a scan
        </Button>
        <Button className="large" icon={FlaskConical} busy={isSampling} onClick={() => attempt(trySample)}>
          Try a sample
        </Button>
      </EmptyState>
    </div>
  );
}
