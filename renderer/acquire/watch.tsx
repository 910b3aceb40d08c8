import { useQuery } from '@tanstack/react-query';
import { ArrowLeft, Eye, FolderOpen, Square } from 'lucide-react';
import { useState } from 'react';
import { emptyRecipe } from '../../src/model/recipe';
import type { WatchStatus } from '../../src/workbench/acquire/scanners';
import { api, receive, until } from '../api/client';
import { Button, IconButton } from '../controls/button';
import { choosePath } from '../controls/choose-path';
import { NumberInput, TextInput } from '../controls/inputs';
import { Field, Pane, ProgressBar } from '../controls/layout';
import { attempt } from '../controls/toasts';
import { showDatasetById } from '../library/datasets';
import { FramePane, HistoryPane, useLiveFrames } from './live-panes';
import { RecipeField } from './recipe-field';
import { goTo } from './selection';

const pollMs = 300;
const stateTitles = { watching: 'Watching', complete: 'Complete', stopped: 'Stopped' };

export function Watch() {
  const query = useQuery({
    queryKey: ['acquire', 'watch'],
    queryFn: () => receive(api.acquire.watch.$get()),
    refetchInterval: ({ state }) => state.data?.state === 'watching' && pollMs,
    staleTime: 0,
  });
  const status = query.data ?? undefined;
  const live = useLiveFrames(status?.jobId ?? '', status?.arrived ?? 0, (signal) =>
    receive(api.acquire.watch.live.$get({}, until(signal))),
  );
  if (query.isPending) return null;
  return (
    <div className="console">
      <div className="console-main">
        <div className="pane-bar console-bar">
          <IconButton icon={ArrowLeft} label="All instruments" onClick={() => goTo({ kind: 'gallery' })} />
          <h2>Watch a folder</h2>
        </div>
        {status && <WatchProgress status={status} />}
        <div className="console-panes">
          <FramePane live={live} />
          <HistoryPane title="Sinogram" live={live} />
        </div>
      </div>
      <WatchForm status={status} onChange={() => query.refetch()} />
    </div>
  );
}

function WatchProgress({ status: { state, arrived, planned, waitingFor, scanId } }: { readonly status: WatchStatus }) {
  const text = `${arrived}${planned ? ` of ${planned}` : ''} views. ${state === 'watching' ? waitingFor : ''}`;
  return (
    <div className="pane-bar console-progress">
      <output className="console-state" aria-label="State" data-state={state}>
        {stateTitles[state]}
      </output>
      <span className="grow">{text}</span>
      {state === 'watching' && <ProgressBar label="Scan" share={planned && arrived / planned} />}
      {scanId && <Button onClick={() => attempt(() => showDatasetById(scanId))}>Open the scan</Button>}
    </div>
  );
}

function WatchForm({ status, onChange }: { readonly status?: WatchStatus; onChange(): unknown }) {
  const [folder, setFolder] = useState(status?.folder ?? '');
  const [views, setViews] = useState(status?.views);
  const [quietSeconds, setQuietSeconds] = useState(status?.quietSeconds ?? 30);
  const [recipe, setRecipe] = useState(emptyRecipe);
  const disabled = status?.state === 'watching';

  const browse = async () => setFolder((await choosePath({ kind: 'folder', title: 'The scanner’s folder' })) ?? folder);
  const start = async () => {
    await receive(api.acquire.watch.$post({ json: { folder, views, quietSeconds, recipe } }));
    await onChange();
  };
  const stop = async () => {
    if (status) await receive(api.jobs[':id'].cancel.$post({ param: { id: status.jobId } }));
    await onChange();
  };
  return (
    <Pane title="Controls" className="console-controls">
      <div className="console-plan stack">
        <Field
          label="Folder"
          hint="Where the scanner writes this scan. Nothing in it is changed"
          tools={<IconButton icon={FolderOpen} label="Choose the folder" disabled={disabled} onClick={browse} />}
        >
          <TextInput label="Folder to watch" value={folder} onChange={setFolder} disabled={disabled} />
        </Field>
        <Field label="Views" hint="With it, a scanner that pauses is never taken for finished">
          <NumberInput
            label="Views"
            value={views}
            min={1}
            integer
            placeholder="Not known"
            disabled={disabled}
            onChange={setViews}
            onClear={() => setViews(undefined)}
          />
        </Field>
        <Field label="Quiet time" hint="The scan is complete once no file has changed for this long">
          <NumberInput
            label="Quiet time"
            unit="s"
            value={quietSeconds}
            min={1}
            disabled={disabled}
            onChange={setQuietSeconds}
          />
        </Field>
        <RecipeField onChange={setRecipe} disabled={disabled} />
        <Button
          variant={disabled ? 'plain' : 'primary'}
          icon={disabled ? Square : Eye}
          disabled={folder === ''}
          onClick={() => attempt(disabled ? stop : start)}
        >
          {disabled ? 'Stop watching' : 'Start watching'}
        </Button>
      </div>
    </Pane>
  );
}
