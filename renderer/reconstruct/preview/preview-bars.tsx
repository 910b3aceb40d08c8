import { ChartNoAxesCombined, ChartSpline, Contrast, Crop, Hand } from 'lucide-react';
import { IconButton } from '../../controls/button';
import { NumberInput, Segmented, Slider } from '../../controls/inputs';
import { useFieldPlan } from '../requests';
import { useScan, useSessionState } from '../session';
import { useSliceChoice } from '../slice-choice';
import { useShowsAnalysis } from './layer-choice';
import type { Grey } from './use-grey';

const comparisons = [
  { value: 'after', label: 'After' },
  { value: 'before', label: 'Before' },
  { value: 'difference', label: 'Difference' },
  { value: 'all', label: 'All' },
] as const;

const tools = [
  { kind: 'pan', icon: Hand, label: 'Pan' },
  { kind: 'region', icon: Crop, label: 'Draw the region' },
  { kind: 'profile', icon: ChartSpline, label: 'Draw a line profile' },
] as const;

export function PreviewTools() {
  const { session } = useScan();
  const comparison = useSessionState((state) => state.comparison);
  const tool = useSessionState((state) => state.tool);
  const [hasAnalysis, showsAnalysis] = [useFieldPlan().value?.hasAnalysis, useShowsAnalysis()];
  return (
    <>
      <Segmented
        label="Show"
        value={comparison}
        options={comparisons}
        onChange={(chosen) => session.set({ comparison: chosen })}
      />
      {tools.map(({ kind, icon, label }) => (
        <IconButton
          key={kind}
          icon={icon}
          label={label}
          pressed={tool.kind === kind}
          onClick={() => session.set({ tool: { kind } })}
        />
      ))}
      {hasAnalysis && (
        <IconButton
          icon={ChartNoAxesCombined}
          label="Show the method's analysis"
          pressed={showsAnalysis}
          onClick={() => session.set({ showsAnalysis: !showsAnalysis })}
        />
      )}
    </>
  );
}

export function PreviewFooter({ grey }: { readonly grey: Grey }) {
  const { index, last, choose } = useSliceChoice();
  const [low, high] = grey.window ?? [0, 1];
  return (
    <>
      {last > 0 ? (
        <>
          <span className="muted">Slice</span>
          <Slider label="Slice slider" value={index} min={0} max={last} onChange={choose} />
          <span className="row short-number">
            <NumberInput label="Slice" integer value={index} min={0} max={last} onChange={choose} />
          </span>
        </>
      ) : (
        <span className="grow" />
      )}
      <span className="row grey-limits">
        <IconButton icon={Contrast} label="Fit the grey scale to what is visible" onClick={grey.fit} />
        <NumberInput label="Black at" digits={3} value={low} max={high} onChange={(value) => grey.set([value, high])} />
        <NumberInput label="White at" digits={3} value={high} min={low} onChange={(value) => grey.set([low, value])} />
      </span>
    </>
  );
}
