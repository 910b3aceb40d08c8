import { useQuery } from '@tanstack/react-query';
import { FileQuestion } from 'lucide-react';
import { type ComponentType, useEffect, useMemo } from 'react';
import { Group, Panel } from 'react-resizable-panels';
import type { ScanDescription } from '../../src/workbench/api/scan-description';
import type { ScanRecord } from '../../src/workbench/library/dataset';
import { receive } from '../api/client';
import { Button } from '../controls/button';
import { EmptyState, ProgressBar, Splitter } from '../controls/layout';
import { attempt } from '../controls/toasts';
import { relink } from '../library/dataset-actions';
import { useLibrary, useSelectedScan } from '../library/datasets';
import { Welcome } from '../library/welcome';
import { ArrayViews } from './array-views';
import { PreviewColumn } from './preview/preview-column';
import { ProjectionViews } from './projections/projection-views';
import { RecipePane } from './recipe/recipe-pane';
import { scanRoute } from './requests';
import { ScanContext, sessionFor } from './session';
import './reconstruct.css';

/** How the raw data of each kind of scan is shown, beside the preview. */
const rawViews: Record<ScanDescription['kind'], ComponentType> = { projections: ProjectionViews, arrays: ArrayViews };

export default function ReconstructWorkspace() {
  const record = useSelectedScan();
  if (useLibrary().isPending) return null;
  return record ? <ScanWorkspace key={record.id} record={record} /> : <Welcome />;
}

function ScanWorkspace({ record }: { readonly record: ScanRecord }) {
  const { id, name, recipe } = record;
  const session = sessionFor(record);
  useEffect(() => session.follow(recipe), [session, recipe]);
  const {
    data: scan,
    error,
    refetch,
  } = useQuery({
    queryKey: ['scan', id],
    queryFn: () => receive(scanRoute.$get({ param: { id } })),
  });
  const context = useMemo(() => scan && { session, scan }, [session, scan]);
  if (error) {
    return (
      <EmptyState icon={FileQuestion} title={`${name} cannot be opened`} text={error.message}>
        <Button onClick={() => refetch()}>Try again</Button>
        <Button variant="primary" onClick={() => attempt(() => relink(record))}>
          Locate moved files…
        </Button>
      </EmptyState>
    );
  }
  if (!context) return <ProgressBar label={`Opening ${name}`} />;
  const RawViews = rawViews[context.scan.kind];
  return (
    <ScanContext value={context}>
      <Group>
        <Panel defaultSize={context.scan.kind === 'arrays' ? '28' : '25'} minSize={220} collapsible>
          <RawViews />
        </Panel>
        <Splitter />
        <Panel minSize={400}>
          <PreviewColumn />
        </Panel>
        <Splitter />
        <Panel defaultSize={310} minSize={290} maxSize={520} groupResizeBehavior="preserve-pixel-size">
          <RecipePane name={name} />
        </Panel>
      </Group>
    </ScanContext>
  );
}
