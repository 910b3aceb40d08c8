import { ArrowLeft } from 'lucide-react';
import type { Settings } from '../../src/model/recipe';
import type { StationStatus } from '../../src/workbench/acquire/station';
import type { InstrumentDescription } from '../../src/workbench/api/acquire-routes';
import { api, receive, until } from '../api/client';
import { IconButton } from '../controls/button';
import { Pane } from '../controls/layout';
import { CommandBar, ScanProgress } from './command-bar';
import { ControlsPane } from './controls-pane';
import { FramePane, HistoryPane, useLiveFrames } from './live-panes';
import { RigView } from './rig/rig-view';
import { ScenePane } from './scene-pane';
import { changeControl, goTo, useSelection } from './selection';
import { SlicePane } from './slice-pane';
import { isBeamOn, isEngaged, usePlan, useStatus } from './station';

interface ConsoleProps {
  readonly instrument: InstrumentDescription;
  readonly presetId: string;
}

export function Console(props: ConsoleProps) {
  const status = useStatus(props.instrument.id);
  return status && <ConnectedConsole {...props} status={status} />;
}

function ConnectedConsole({ instrument, presetId, status }: ConsoleProps & { readonly status: StationStatus }) {
  const { id, presets } = instrument;
  const machine = `${id}/${presetId}`;
  const ownChanges = useSelection((state) => state.changes[machine]);
  // An instrument runs one scan at a time, so that one is shown whichever of its presets was picked.
  const controls: Settings = (isEngaged(status) && status.controls) || { preset: presetId, ...ownChanges };
  const { preset: shownId, ...changes } = controls;
  const preset = presets.find((candidate) => candidate.id === shownId) ?? presets[0];
  const plan = usePlan(id, controls);

  const scan = status.scan?.preset === preset.id ? status.scan : undefined;
  const live = useLiveFrames(scan?.folder ?? '', scan?.frames ?? 0, (signal) =>
    receive(api.acquire.instruments[':id'].live.$get({ param: { id } }, until(signal))),
  );
  const monitor = live?.monitor ?? plan.data?.protocol.monitor;
  return (
    <div className="console">
      <div className="console-main">
        <div className="pane-bar console-bar">
          <IconButton icon={ArrowLeft} label="All instruments" onClick={() => goTo({ kind: 'gallery' })} />
          <h2 className="ellipsis">{preset.title}</h2>
          <CommandBar instrumentId={id} status={status} controls={controls} />
        </div>
        <ScanProgress instrumentId={id} status={{ ...status, scan }} frameTitle={monitor?.frameTitle ?? 'Frame'} />
        <div className="console-panes" data-with-scene={plan.data?.hasScene || undefined}>
          <Pane title="Instrument">
            {plan.data && (
              <RigView
                rig={plan.data.rig}
                tour={plan.data.tour}
                poses={status.poses ?? plan.data.tour[0]}
                isBeamOn={isBeamOn(status.state)}
              />
            )}
          </Pane>
          {plan.data?.hasScene && <ScenePane instrumentId={id} scan={scan} />}
          <FramePane live={live} />
          <HistoryPane title={monitor?.historyTitle ?? 'History'} live={live} />
          <SlicePane instrumentId={id} scan={scan} />
        </div>
      </div>
      <ControlsPane
        schema={instrument.controls}
        defaults={preset.controls}
        values={changes}
        plan={plan.data}
        error={plan.error?.message}
        disabled={isEngaged(status)}
        onChange={(key, value) => changeControl(machine, key, value)}
      />
    </div>
  );
}
