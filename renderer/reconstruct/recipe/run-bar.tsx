import { Play } from 'lucide-react';
import { useState } from 'react';
import { formatBytes } from '../../../src/model/bytes';
import { receive } from '../../api/client';
import { beginBatch } from '../../batch/batch';
import { showBatch } from '../../batch/batch-dialog';
import { Button } from '../../controls/button';
import { formatDuration, formatLength } from '../../controls/format';
import { Notice } from '../../controls/layout';
import { attempt } from '../../controls/toasts';
import { DeviceChooser } from '../../jobs/device-choice';
import { startReconstruction } from '../../jobs/start-reconstruction';
import { useDatasets } from '../../library/datasets';
import { useCommand } from '../../shell/commands';
import { scanRoute, useAnswer, usePlan } from '../requests';
import { useRecipe, useScan } from '../session';

/** What the run will make and cost, and the button that queues it. */
export function RunBar() {
  const { scan, session } = useScan();
  const plan = usePlan();
  const [isStarting, setStarting] = useState(false);
  const run = async () => {
    if (plan.error || isStarting) return;
    setStarting(true);
    await attempt(() => startReconstruction(session.scanId, session.recipe));
    // Stays busy a moment, so that a double click queues one job.
    setTimeout(() => setStarting(false), 500);
  };
  const datasets = useDatasets();
  const runMany = () => {
    beginBatch(session.scanId, session.recipe, scan.kind === 'projections', datasets);
    void showBatch();
  };
  useCommand('reconstruct', run);
  const header = plan.value?.header;
  return (
    <div className="run-bar">
      <p className="row" data-outdated={!plan.isCurrent || undefined}>
        <span className="grow">{header ? header.grid.size.join(' × ') : 'Size not known yet'}</span>
        {header && <span className="muted">{formatLength(header.grid.spacing[0], header.lengthUnit)} voxels</span>}
      </p>
      {header && <Estimates isReady={plan.isCurrent} />}
      {scan.kind === 'projections' && <DeviceChooser />}
      <div className="row run-buttons">
        <Button
          variant="primary"
          className="large"
          icon={Play}
          busy={isStarting}
          disabled={plan.error !== undefined}
          onClick={run}
        >
          Reconstruct
        </Button>
        <Button className="large" disabled={plan.error !== undefined} onClick={runMany}>
          Many scans…
        </Button>
      </div>
    </div>
  );
}

function Estimates({ isReady }: { readonly isReady: boolean }) {
  const recipe = useRecipe();
  const { value, isCurrent } = useAnswer('estimate', isReady ? { recipe } : undefined, (...request) =>
    receive(scanRoute.estimate.$post(...request)),
  );
  const figures = {
    Time: value?.seconds && `≈ ${formatDuration(value.seconds)}`,
    Memory: value?.memoryBytes && formatBytes(value.memoryBytes),
    Disk: value && formatBytes(value.diskBytes),
  };
  const free = value?.freeBytes ?? Number.POSITIVE_INFINITY;
  return (
    <>
      <dl className="estimates" data-outdated={!isCurrent || undefined}>
        {Object.entries(figures)
          .filter(([, figure]) => figure || !value)
          .map(([name, figure]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{figure || '–'}</dd>
            </div>
          ))}
      </dl>
      {value && value.diskBytes > free && (
        <Notice tone="warning">
          The library’s drive has only {formatBytes(free)} free. Choose a smaller region or larger voxels.
        </Notice>
      )}
    </>
  );
}
