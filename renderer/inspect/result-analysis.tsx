import { useQuery } from '@tanstack/react-query';
import { ChartNoAxesCombined } from 'lucide-react';
import type { ReactNode } from 'react';
import { Group, Panel } from 'react-resizable-panels';
import { AnalysisPane } from '../analysis/analysis-pane';
import { api, receive, until } from '../api/client';
import { IconButton } from '../controls/button';
import { Splitter } from '../controls/layout';
import { useDatasets } from '../library/datasets';
import { useInspected, useView } from './inspected';

/** The scan and the recipe of the inspected result, if the library still has that scan. */
function useOrigin() {
  const { id, header, axisCount } = useInspected();
  const datasets = useDatasets();
  const result = datasets.find((dataset) => dataset.id === id);
  const scan = datasets.find((dataset) => result?.kind === 'volume' && dataset.id === result.scanId);
  const recipe = header.provenance?.recipe;
  const { showsAnalysis } = useView('showsAnalysis');
  // Planning an X-ray scan reads its views, so that waits until it is asked for.
  const startsShown = scan?.kind === 'scan' && scan.modality !== 'xray' && axisCount < 3;
  const { data: hasAnalysis } = useQuery({
    queryKey: ['scan', scan?.id, 'has analysis', recipe],
    queryFn: async ({ signal }) =>
      scan &&
      recipe &&
      (await receive(api.scans[':id'].plan.$post({ param: scan, json: { recipe } }, until(signal)))).hasAnalysis,
    enabled: startsShown && recipe !== undefined,
  });
  return scan && recipe && { scanId: scan.id, recipe, isShown: showsAnalysis ?? hasAnalysis === true };
}

export function AnalysisButton() {
  const { view } = useInspected();
  const origin = useOrigin();
  if (!origin) return null;
  return (
    <IconButton
      icon={ChartNoAxesCombined}
      label="Show the method's analysis"
      pressed={origin.isShown}
      onClick={() => view.setState({ showsAnalysis: !origin.isShown })}
    />
  );
}

/** The views of a result, with its method's analysis beside them. */
export function WithAnalysis({ children }: { readonly children: ReactNode }) {
  const origin = useOrigin();
  return (
    <Group className="with-analysis">
      <Panel id="views" minSize={280}>
        {children}
      </Panel>
      {origin?.isShown && <Splitter />}
      {origin?.isShown && (
        <Panel id="analysis" defaultSize="42" minSize={240}>
          <FocusedAnalysis {...origin} />
        </Panel>
      )}
    </Group>
  );
}

function FocusedAnalysis({ scanId, recipe }: NonNullable<ReturnType<typeof useOrigin>>) {
  const { focus, time } = useView('focus', 'time');
  return <AnalysisPane {...{ scanId, recipe }} slice={Math.max(0, Math.round(focus[2]))} frame={time} />;
}
