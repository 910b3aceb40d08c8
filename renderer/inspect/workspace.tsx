import { Box, Eye, TriangleAlert } from 'lucide-react';
import { useWorkbench } from '../api/workbench-events';
import { Button } from '../controls/button';
import { EmptyState, ProgressBar } from '../controls/layout';
import { useSelectedVolume } from '../library/datasets';
import { useNavigation } from '../shell/navigation';
import { useVolumeInfo } from './inspected';
import { Inspector } from './inspector';
import './inspect.css';

export default function InspectWorkspace() {
  const id = useNavigation((state) => state.volumeId);
  const record = useSelectedVolume();
  const job = useWorkbench(({ jobs }) => jobs.find(({ resultId, status }) => resultId && status.state === 'running'));
  // The job's title stands in until the library lists the finished result.
  const title = useWorkbench(
    ({ jobs }) =>
      jobs.find(({ resultId, status }) => id && resultId === id && ['running', 'done'].includes(status.state))?.title,
  );
  const isLive = job !== undefined && job.resultId === id;
  const name = record?.name ?? title;
  if (id !== undefined && name !== undefined) return <OpenVolume key={id} {...{ id, name, isLive }} />;
  return (
    <EmptyState
      icon={Box}
      title="Nothing to inspect yet"
      text="Choose a result in the library, reconstruct a scan, or open a volume."
    >
      {job && (
        <Button icon={Eye} onClick={() => useNavigation.setState({ volumeId: job.resultId })}>
          Watch the result that is being computed
        </Button>
      )}
    </EmptyState>
  );
}

function OpenVolume({ id, name, isLive }: { readonly id: string; readonly name: string; readonly isLive: boolean }) {
  const { data, error } = useVolumeInfo(id, isLive);
  if (data && (data.revision > 0 || !isLive)) return <Inspector {...{ id, name, isLive }} info={data} />;
  if (isLive)
    return <EmptyState icon={Box} title={name} text="The first slices will show here as soon as they are computed." />;
  if (error) return <EmptyState icon={TriangleAlert} title={`${name} cannot be opened`} text={error.message} />;
  return <ProgressBar label="Opening" />;
}
