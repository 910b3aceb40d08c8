import { Pin } from 'lucide-react';
import type { Recipe } from '../../../src/model/recipe';
import { IconButton } from '../../controls/button';
import { Select } from '../../controls/inputs';
import { keepingParameters, parametersOf, useMethod } from '../methods';
import { withoutGrid } from '../requests';
import { type SessionState, useScan, useSessionState } from '../session';

const correctingGroups = ['Alignment', 'Corrections'];

/** The recipe that the present one is compared with. */
export function useBaseline(): Recipe {
  const { past, present } = useSessionState((state) => state.history);
  const baseline = useSessionState((state) => state.baseline);
  const parameters = parametersOf(useMethod());
  if (typeof baseline === 'object') return baseline;
  if (baseline === 'uncorrected')
    return keepingParameters(present, (key) => !correctingGroups.includes(parameters[key]?.group ?? ''));
  // A change of the region alone leaves the slice as it was, so look further back.
  const slicing = (recipe: Recipe) => JSON.stringify(withoutGrid(recipe));
  return past.filter((recipe) => slicing(recipe) !== slicing(present)).at(-1) ?? present;
}

export function BaselineBar() {
  const { session } = useScan();
  const baseline = useSessionState((state) => state.baseline);
  const options: { value: SessionState['baseline']; label: string }[] = [
    { value: 'previous', label: 'The settings before the last change' },
    { value: 'uncorrected', label: 'No alignment and no corrections' },
    ...(typeof baseline === 'object' ? [{ value: baseline, label: 'The pinned settings' }] : []),
  ];
  return (
    <div className="pane-bar">
      <span className="muted">Before is</span>
      <Select
        label="Compare with"
        value={baseline}
        options={options}
        onChange={(chosen) => session.set({ baseline: chosen })}
      />
      <IconButton
        icon={Pin}
        label="Pin the present settings as before"
        onClick={() => session.set({ baseline: session.recipe })}
      />
    </div>
  );
}
