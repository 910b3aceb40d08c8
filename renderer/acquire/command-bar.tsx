import { Crosshair, DoorClosed, DoorOpen, type LucideIcon, Pause, Play, Power, RotateCcw, Square } from 'lucide-react';
import type { Settings } from '../../src/model/recipe';
import type { Command } from '../../src/workbench/acquire/device-states';
import type { StationStatus } from '../../src/workbench/acquire/station';
import { Button, Hint } from '../controls/button';
import { formatDuration } from '../controls/format';
import { Segmented } from '../controls/inputs';
import { ProgressBar } from '../controls/layout';
import { attempt } from '../controls/toasts';
import { showDatasetById } from '../library/datasets';
import { adjust, give, stateTitles } from './station';

interface StationProps {
  readonly instrumentId: string;
  readonly status: StationStatus;
}

const buttons: Record<Command, readonly [title: string, icon: LucideIcon]> = {
  'warm-up': ['Warm up', Power],
  'switch-off': ['Switch off', Power],
  calibrate: ['Calibrate', Crosshair],
  start: ['Start', Play],
  pause: ['Pause', Pause],
  resume: ['Resume', Play],
  reset: ['Reset', RotateCcw],
  abort: ['Abort', Square],
};

const leadingCommands: Partial<Record<StationStatus['state'], Command>> = {
  acquiring: 'pause',
  paused: 'resume',
  fault: 'reset',
};

/** Four buttons that keep their places. One that does not fit the state is greyed, and says why. */
export function CommandBar({ instrumentId, status, controls }: StationProps & { readonly controls: Settings }) {
  const { state, refusals, interlock } = status;
  const lead = leadingCommands[state] ?? 'start';
  const shown: Command[] = [state === 'off' ? 'warm-up' : 'switch-off', 'calibrate', lead, 'abort'];
  return (
    <>
      {shown.map((command, place) => {
        const [title, icon] = buttons[command];
        const isNext = !refusals[command] && (command === 'warm-up' || command === lead);
        return (
          <Hint key={place} text={refusals[command]}>
            <Button
              className="console-command"
              icon={icon}
              variant={isNext ? 'primary' : 'plain'}
              aria-disabled={refusals[command] !== undefined}
              onClick={() => attempt(() => give(instrumentId, command, controls))}
            >
              {title}
            </Button>
          </Hint>
        );
      })}
      <Hint text="The door is an interlock: opening it stops the beam">
        <Button
          className="console-door"
          icon={interlock ? DoorOpen : DoorClosed}
          onClick={() => attempt(() => adjust(instrumentId, { isDoorOpen: !interlock }))}
        >
          {interlock ? 'Close door' : 'Open door'}
        </Button>
      </Hint>
    </>
  );
}

const paceOptions = [
  { value: 'real-time', label: 'Real time' },
  { value: 'fast', label: 'Fast' },
] as const;

export function ScanProgress({ instrumentId, status, frameTitle }: StationProps & { readonly frameTitle: string }) {
  const { state, scan, pace } = status;
  const finishedId = state !== 'calibrating' && scan?.isClosed ? scan.id : undefined;
  return (
    <div className="pane-bar console-progress">
      <output className="console-state" aria-label="State" data-state={state}>
        {stateTitles[state]}
      </output>
      <span className="grow ellipsis" role={state === 'fault' ? 'alert' : undefined} title={status.fault}>
        {describe(status, frameTitle)}
      </span>
      {scan && !scan.isClosed && <ProgressBar label="Scan" share={scan.frames / scan.planned} />}
      {finishedId && <Button onClick={() => attempt(() => showDatasetById(finishedId))}>Open the scan</Button>}
      <Segmented
        label="Pace"
        value={pace}
        options={paceOptions}
        onChange={(chosen) => attempt(() => adjust(instrumentId, { pace: chosen }))}
      />
    </div>
  );
}

function describe({ state, fault, interlock, scan, pace, isCalibrated }: StationStatus, frameTitle: string): string {
  if (fault) return `${fault} ${interlock ?? 'Reset to go on.'}`;
  if (interlock) return `An interlock is open. ${interlock}`;
  if (state === 'warming-up' || state === 'calibrating') return '';
  if (!scan) return state === 'off' ? 'Warm up to begin.' : isCalibrated ? 'Calibrated.' : 'Not calibrated yet.';
  const { frames, planned, secondsPerFrame, isClosed } = scan;
  const count = `${frameTitle} ${frames} of ${planned}`;
  if (isClosed)
    return frames === planned ? 'The scan is complete, and in the library.' : `Aborted at ${count.toLowerCase()}.`;
  return pace === 'fast' ? count : `${count}, ${formatDuration((planned - frames) * secondsPerFrame)} left`;
}
