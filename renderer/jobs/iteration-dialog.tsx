import { useEffect, useMemo } from 'react';
import { positionAt } from '../../src/model/grid';
import type { Iteration } from '../../src/model/iteration';
import { api, receive, until } from '../api/client';
import { Button } from '../controls/button';
import { Dialog, showDialog } from '../controls/dialog';
import { attempt } from '../controls/toasts';
import { useFollowing } from '../controls/use-following';
import { ImageViewer } from '../viewers/image/image-viewer';
import { Plot } from '../viewers/plot/plot';
import { stopJobHere, useJob } from './jobs';

const refreshMs = 250;

export const watchIterations = (id: string) => showDialog((close) => <IterationDialog id={id} onClose={close} />);

/** The image and the residual of a running job, as they improve. It closes when the job ends. */
function IterationDialog({ id, onClose }: { readonly id: string; readonly onClose: () => void }) {
  const job = useJob(id);
  const done = job?.status.state === 'running' ? (job.status.iteration ?? 0) : undefined;
  const { value } = useFollowing(id, done ?? 0, refreshMs, (signal) =>
    receive(api.jobs[':id'].iteration.$get({ param: { id } }, until(signal))),
  );
  useEffect(() => {
    if (done === undefined) onClose();
  }, [done, onClose]);
  const footer = (
    <>
      <Button onClick={() => onClose()}>Let it run</Button>
      <Button variant="primary" onClick={() => attempt(() => stopJobHere(id))}>
        Stop here
      </Button>
    </>
  );
  return (
    <Dialog title={job?.title ?? ''} width={960} footer={footer} onClose={onClose}>
      <div className="iteration-views">{value && <IterationViews iteration={value} />}</div>
    </Dialog>
  );
}

function IterationViews({ iteration }: { readonly iteration: Iteration }) {
  const { residuals, iterations, lengthUnit, valueUnit } = iteration;
  const pictures = useMemo(() => {
    const { grid, values } = iteration;
    const edges = (axis: number) =>
      [positionAt(grid, axis, -0.5), positionAt(grid, axis, grid.size[axis] - 0.5)] as const;
    return [{ values, width: grid.size[0], height: grid.size[1], extent: { x: edges(0), y: edges(1) } }];
  }, [iteration]);
  return (
    <>
      <div>
        <ImageViewer
          label="Current image"
          yUp
          caption={`Iteration ${residuals.length} of ${iterations}`}
          {...{ pictures, lengthUnit, valueUnit }}
        />
      </div>
      <div>
        <Plot
          label="Residual"
          logarithmic
          x={residuals.map((_, index) => index + 1)}
          xLabel="Iteration"
          yLabel="Residual (% of the data)"
          series={[{ label: 'Residual', values: residuals.map((share) => 100 * share) }]}
        />
      </div>
    </>
  );
}
