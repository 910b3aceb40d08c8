import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import { useState } from 'react';
import type { Dial, Focus } from '../../src/instruments/raw-data';
import type { Recipe, Settings } from '../../src/model/recipe';
import { api, receive, until } from '../api/client';
import { Select, Slider } from '../controls/inputs';
import { EmptyState, Pane, ProgressBar } from '../controls/layout';
import type { Interaction } from '../viewers/declared/interaction';
import { ViewBoard } from '../viewers/declared/view-board';
import './analysis.css';

interface AnalysisPaneProps extends Pick<Focus, 'slice' | 'frame'> {
  readonly scanId: string;
  readonly recipe: Recipe;
  /** Absent where the recipe is that of a stored result. */
  readonly onSettings?: (settings: Settings) => void;
}

/** What a method shows about its result. It is worked out from the scan and the recipe, and is not stored. */
export function AnalysisPane({ scanId, recipe, slice, frame, onSettings }: AnalysisPaneProps) {
  const [chosen, choose] = useState<Pick<Focus, 'dials' | 'point'>>({ dials: {} });
  const json = { recipe, focus: { ...chosen, slice, frame } };
  const { data, error, isPlaceholderData, isPending } = useQuery({
    queryKey: ['scan', scanId, 'analysis', json],
    queryFn: ({ signal }) => receive(api.scans[':id'].analysis.$post({ param: { id: scanId }, json }, until(signal))),
    placeholderData: keepPreviousData,
    structuralSharing: false,
    gcTime: 15_000,
  });
  const turn = (dials: Focus['dials']) => choose({ ...chosen, dials: { ...chosen.dials, ...dials } });
  const interaction: Interaction = {
    point: chosen.point,
    pickPoint: (point) => choose({ ...chosen, point }),
    act({ settings, dials }) {
      if (settings) onSettings?.(settings);
      if (dials) turn(dials);
    },
  };
  const dials = data?.dials?.map((dial) => (
    <DialControl
      key={dial.id}
      dial={{ ...dial, position: Math.min(chosen.dials[dial.id] ?? dial.position, dial.count - 1) }}
      onChange={(position) => turn({ [dial.id]: position })}
    />
  ));
  const isWorking = isPending || isPlaceholderData;
  return (
    <Pane title="Analysis" className="analysis" footer={dials?.length ? dials : undefined}>
      {error ? (
        <EmptyState icon={CircleAlert} title="The analysis cannot be made" text={error.message} />
      ) : (
        <div className="answer" aria-busy={isWorking} data-outdated={isPlaceholderData || undefined}>
          {data && <ViewBoard {...data} interaction={interaction} />}
          {data === null && <p className="analysis-none muted">This method shows nothing beside its result.</p>}
          {isWorking && <ProgressBar label="The analysis is being made" />}
        </div>
      )}
    </Pane>
  );
}

function DialControl({ dial, onChange }: { readonly dial: Dial; onChange(position: number): void }) {
  const { title, count, position, labels } = dial;
  const control = { label: title, value: position, onChange };
  return (
    <span className="row dial">
      <span className="muted">{title}</span>
      {labels ? (
        <Select {...control} options={labels.map((label, value) => ({ label, value }))} />
      ) : (
        <>
          <Slider {...control} min={0} max={count - 1} />
          {position + 1}/{count}
        </>
      )}
    </span>
  );
}
