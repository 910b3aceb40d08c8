import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { emptyRecipe, type Settings, withSetting } from '../../../src/model/recipe';
import type { ScanSource } from '../../../src/model/scan';
import type { Survey } from '../../../src/workbench/import/survey';
import type { Dataset } from '../../../src/workbench/library/dataset';
import { api, receive, until } from '../../api/client';
import { Button } from '../../controls/button';
import { Dialog } from '../../controls/dialog';
import { Notice } from '../../controls/layout';
import { useDatasets } from '../datasets';
import { AnglesEditor } from './angles-editor';
import { ChoiceFields } from './choice-fields';
import { DirectionPicker } from './direction-picker';
import { type Draft, stillNeeded } from './draft';
import { FoundImages, ImportNotes } from './found-images';
import { GeometryForm } from './geometry-form';
import './import.css';

interface ImportDialogProps {
  readonly path: string;
  /** What the path holds before anything is chosen. */
  readonly firstSurvey: Survey;
  onClose(added?: Dataset | 'volume'): void;
}

/** Shows what an export holds, lets the operator correct it, and adds it to the library. */
export function ImportDialog({ path, firstSurvey, onClose }: ImportDialogProps) {
  const known = useDatasets()
    .flatMap((dataset) => (dataset.kind === 'scan' ? dataset : []))
    .find(({ source }) => source.path === path);
  const [source, setSource] = useState<ScanSource>(known?.source ?? { path });
  const [settings, setSettings] = useState<Settings>(known?.recipe.settings ?? {});
  const survey = useQuery({
    queryKey: ['import', 'survey', source],
    queryFn: ({ signal }) => receive(api.import.survey.$post({ json: { source } }, until(signal))),
    initialData: source.choices ? undefined : firstSurvey,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const adding = useMutation({
    mutationFn: () =>
      receive(
        api.library.$post({ json: { kind: 'scan', source, recipe: { ...(known?.recipe ?? emptyRecipe), settings } } }),
      ),
    onSuccess: (dataset) => onClose(dataset),
  });

  // After a choice that fails, the last good findings stay in view, so that the choice can be taken back.
  const [shown, setShown] = useState({ survey: firstSurvey, source: { path } as ScanSource });
  if (survey.data && !survey.isPlaceholderData && survey.data !== shown.survey)
    setShown({ survey: survey.data, source });
  const findings = shown.survey.kind === 'found' ? shown.survey.findings : undefined;
  const change = (key: string, value: unknown) => setSettings((before) => withSetting(before, key, value));
  const draft: Draft | undefined = findings && { source: shown.source, findings, settings, change };
  const choose = (key: string, value?: string) => {
    const { [key]: _, ...others } = source.choices ?? {};
    const choices = value === undefined ? others : { ...others, [key]: value };
    setSource(Object.keys(choices).length > 0 ? { path, choices } : { path });
  };
  const needed = draft && stillNeeded(draft);
  const fault = survey.error ?? adding.error;

  const footer = (
    <>
      <span className="grow muted ellipsis" title={path}>
        {needed ?? path}
      </span>
      {findings?.mayBeVolume && <Button onClick={() => onClose('volume')}>Open as a volume</Button>}
      <Button onClick={() => onClose()}>Cancel</Button>
      <Button
        variant="primary"
        busy={adding.isPending || survey.isFetching}
        disabled={!draft || needed !== undefined || survey.isError}
        onClick={() => adding.mutate()}
      >
        Import
      </Button>
    </>
  );
  return (
    <Dialog
      title={findings ? `Import ${findings.name}` : 'Import a scan'}
      width={draft ? 1180 : 560}
      footer={footer}
      onClose={() => onClose()}
    >
      {fault && <Notice tone="error">{fault.message}</Notice>}
      {shown.survey.kind === 'choice' && (
        <>
          <Notice tone="info">{shown.survey.message}</Notice>
          <ChoiceFields choices={shown.survey.choices} chosen={source.choices} onChoose={choose} />
        </>
      )}
      {draft && (
        <div className="import">
          <section aria-label="Images">
            <h3>Images</h3>
            <FoundImages draft={draft} />
            <ChoiceFields choices={draft.findings.choices} chosen={source.choices} onChoose={choose} offersFrames />
          </section>
          <section aria-label="Geometry">
            <h3>Geometry</h3>
            <GeometryForm draft={draft} />
          </section>
          <section aria-label="Rotation">
            <h3>Rotation</h3>
            <AnglesEditor draft={draft} />
            <DirectionPicker draft={draft} />
            <ImportNotes draft={draft} />
          </section>
        </div>
      )}
    </Dialog>
  );
}
