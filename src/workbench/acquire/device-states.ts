export type DeviceState = 'off' | 'warming-up' | 'ready' | 'calibrating' | 'acquiring' | 'paused' | 'fault';

export const commands = ['warm-up', 'calibrate', 'start', 'pause', 'resume', 'abort', 'reset', 'switch-off'] as const;
export type Command = (typeof commands)[number];

const allowedIn: Record<Command, readonly DeviceState[]> = {
  'warm-up': ['off'],
  calibrate: ['ready'],
  start: ['ready'],
  pause: ['acquiring'],
  resume: ['paused'],
  abort: ['calibrating', 'acquiring', 'paused'],
  reset: ['fault'],
  'switch-off': ['warming-up', 'ready', 'fault'],
};

const needClosedInterlock: readonly Command[] = ['warm-up', 'calibrate', 'start', 'resume', 'reset'];

const situations: Record<DeviceState, string> = {
  off: 'the instrument is off. Warm it up first.',
  'warming-up': 'the instrument is warming up. Wait until it is ready.',
  ready: 'the instrument is ready, and no scan is running.',
  calibrating: 'the instrument is calibrating. Wait, or abort.',
  acquiring: 'a scan is running. Let it finish, or abort it.',
  paused: 'a scan is paused. Resume it, or abort it.',
  fault: 'the instrument has a fault. Remove its cause, then reset.',
};

/** Why a command cannot be given now. Nothing if it can. `interlock` says why one is open. */
export function refusalOf(command: Command, state: DeviceState, interlock?: string): string | undefined {
  const cannot = `Cannot ${command.replace('-', ' ')}:`;
  if (!allowedIn[command].includes(state)) return `${cannot} ${situations[state]}`;
  return interlock && needClosedInterlock.includes(command)
    ? `${cannot} an interlock is open. ${interlock}`
    : undefined;
}
