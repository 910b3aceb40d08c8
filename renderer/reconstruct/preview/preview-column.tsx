import { Group, Panel } from 'react-resizable-panels';
import { AnalysisPane } from '../../analysis/analysis-pane';
import { Splitter } from '../../controls/layout';
import { useFieldPlan, usePreviewed } from '../requests';
import { useRecipe, useScan } from '../session';
import { useSliceChoice } from '../slice-choice';
import { useFrame, useShowsAnalysis } from './layer-choice';
import { PreviewPane } from './preview-pane';

/** The preview, and under it the method's analysis. */
export function PreviewColumn() {
  const { session } = useScan();
  const recipe = usePreviewed()(useRecipe());
  const [slice, frame] = [useSliceChoice().index, useFrame()];
  const { value, error } = useFieldPlan();
  const isShown = useShowsAnalysis() && value?.hasAnalysis && !error;
  return (
    <Group orientation="vertical">
      <Panel id="preview" minSize={200}>
        <PreviewPane />
      </Panel>
      {isShown && <Splitter />}
      {isShown && (
        <Panel id="analysis" defaultSize="46" minSize={120}>
          <AnalysisPane
            {...{ recipe, slice, frame }}
            scanId={session.scanId}
            onSettings={(settings) => session.setSettings(settings)}
          />
        </Panel>
      )}
    </Group>
  );
}
