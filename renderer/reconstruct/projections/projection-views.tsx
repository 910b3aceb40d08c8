import { useState } from 'react';
import { Group, Panel } from 'react-resizable-panels';
import { Splitter } from '../../controls/layout';
import { useFieldPlan } from '../requests';
import { useScan } from '../session';
import { ProjectionPane } from './projection-pane';
import { SinogramPane } from './sinogram-pane';

/** A projection above the sinogram of the previewed slice. */
export function ProjectionViews() {
  const { imageCount } = useScan().scan;
  const views = useFieldPlan().value?.views;
  const [wanted, setWanted] = useState(0);
  const count = views?.order.length ?? imageCount;
  const film = {
    count,
    position: Math.min(wanted, count - 1),
    seek: (to: number) => setWanted(Math.max(0, Math.min(count - 1, Math.round(to)))),
  };
  return (
    <Group orientation="vertical">
      <Panel minSize={120}>
        <ProjectionPane film={film} />
      </Panel>
      <Splitter />
      <Panel minSize={120}>
        <SinogramPane film={film} />
      </Panel>
    </Group>
  );
}
