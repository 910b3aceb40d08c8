import type { Driver, Protocol } from '../../instruments/driver';
import { assertNever, InputError, messageOf } from '../../model/errors';
import type { Readings } from '../../model/readings';
import type { Settings } from '../../model/recipe';
import { type Command, type DeviceState, refusalOf } from './device-states';

/** Where the frames of one scan go. */
export interface Recording {
  readonly frames: number;
  append(frame: Readings): Promise<void>;
  /** Called once, whether the scan was finished or given up. */
  close(): Promise<void>;
}

export interface DeviceOptions {
  readonly driver: Driver;
  record(protocol: Protocol, calibration: Readings): Promise<Recording>;
  onError(error: unknown): void;
}

export interface DeviceStatus {
  readonly state: DeviceState;
  /** What caused the state `fault`. */
  readonly fault?: string;
  /** Why an interlock is open. */
  readonly interlock?: string;
  /** The controls that were last applied, and whether their calibration is in hand. */
  readonly controls?: Settings;
  readonly isCalibrated: boolean;
}

interface Configuration {
  readonly controls: Settings;
  readonly protocol: Protocol;
  calibration?: Readings;
}

/** The state machine of a scanner, over any driver. `docs/acquiring.md` draws it. */
export class Device {
  private state: DeviceState = 'off';
  private fault?: string;
  private interlock?: string;
  private isWarm = false;
  private configuration?: Configuration;
  private recording?: Recording;
  private activity?: { readonly controller: AbortController; readonly ended: Promise<void> };
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: DeviceOptions) {
    options.driver.onInterlock((reason) => this.noteInterlock(reason));
  }

  get status(): DeviceStatus {
    const { state, fault, interlock, configuration } = this;
    return { state, fault, interlock, controls: configuration?.controls, isCalibrated: !!configuration?.calibration };
  }

  /**
   * Resolves once the command is taken, while what it began goes on. One that does not fit is refused with a reason.
   * `calibrate` and `start` apply the controls, and `start` calibrates first unless that was done with the same ones.
   */
  command(command: Command, controls: Settings = {}): Promise<void> {
    return this.inTurn(async () => {
      this.check(command);
      await this.obey(command, controls);
    });
  }

  /** Resolves once the device has nothing left to do by itself. */
  async idle(): Promise<void> {
    await this.queue;
    await this.activity?.ended;
    await this.queue;
  }

  /** Ends the scan, if there is one. Unlike `abort` it fits every state, and it leaves a fault standing. */
  dropScan(): Promise<void> {
    return this.inTurn(async () => {
      if (this.recording) await (this.state === 'fault' ? this.endScan() : this.obey('abort', {}));
    });
  }

  /** Switches off from any state. A scan keeps the frames that it has. */
  close(): Promise<void> {
    return this.inTurn(() => this.obey('switch-off', {}));
  }

  private async obey(command: Command, controls: Settings): Promise<void> {
    const { driver } = this.options;
    switch (command) {
      case 'warm-up':
        return this.begin('warming-up', async (signal) => {
          await driver.warmUp(signal);
          this.isWarm = true;
        });
      case 'calibrate':
      case 'start': {
        const configuration = await this.configure(controls);
        this.check(command);
        if (command === 'start') return this.begin('calibrating', (signal) => this.scan(configuration, signal));
        configuration.calibration = undefined;
        return this.begin('calibrating', (signal) => this.calibrated(configuration, signal));
      }
      case 'resume':
        return this.begin('acquiring', (signal) => this.acquire(signal));
      case 'pause':
      case 'reset':
        await this.stop();
        return this.rest();
      case 'abort':
        await this.stop();
        return this.endScan().finally(() => this.rest());
      case 'switch-off':
        await this.stop();
        await driver.switchOff();
        this.isWarm = false;
        this.configuration = undefined;
        return this.endScan().finally(() => this.rest());
      default:
        return assertNever(command);
    }
  }

  private check(command: Command): void {
    const refusal = refusalOf(command, this.state, this.interlock);
    if (refusal) throw new InputError(refusal);
  }

  /** The driver is asked every time, since a file that the controls name may have changed. */
  private async configure(controls: Settings): Promise<Configuration> {
    const protocol = await this.options.driver.configure(controls, new AbortController().signal);
    const isSame = JSON.stringify(controls) === JSON.stringify(this.configuration?.controls);
    this.configuration = { controls, protocol, calibration: isSame ? this.configuration?.calibration : undefined };
    return this.configuration;
  }

  private async calibrated(configuration: Configuration, signal: AbortSignal): Promise<Readings> {
    configuration.calibration ??= await this.options.driver.calibrate(signal);
    return configuration.calibration;
  }

  private async scan(configuration: Configuration, signal: AbortSignal): Promise<void> {
    this.recording = await this.options.record(configuration.protocol, await this.calibrated(configuration, signal));
    signal.throwIfAborted();
    this.state = 'acquiring';
    await this.acquire(signal);
  }

  private async acquire(signal: AbortSignal): Promise<void> {
    const { recording } = this;
    if (!recording) return;
    for await (const frame of this.options.driver.expose(recording.frames, signal)) {
      signal.throwIfAborted();
      await recording.append(frame);
    }
    await this.endScan();
  }

  private async endScan(): Promise<void> {
    const { recording } = this;
    this.recording = undefined;
    await recording?.close();
  }

  /** Runs something in the background. Whoever stops it sets the next state. */
  private begin(state: DeviceState, run: (signal: AbortSignal) => Promise<unknown>): void {
    const controller = new AbortController();
    const { signal } = controller;
    this.state = state;
    const ended = run(signal).then(
      () => void (signal.aborted || this.rest()),
      (error: unknown) => {
        if (signal.aborted) return;
        controller.abort();
        this.options.onError(error);
        this.trip(messageOf(error));
      },
    );
    this.activity = { controller, ended };
  }

  private async stop(): Promise<void> {
    this.activity?.controller.abort();
    await this.activity?.ended;
  }

  private rest(): void {
    this.fault = undefined;
    if (this.recording) this.state = 'paused';
    else this.state = this.isWarm ? 'ready' : 'off';
  }

  private trip(fault: string): void {
    this.state = 'fault';
    this.fault = fault;
  }

  /** The beam stops at once, ahead of any command that is waiting. An idle machine may be opened to change the sample. */
  private noteInterlock(reason: string | undefined): void {
    this.interlock = reason;
    if (reason === undefined || ['off', 'ready', 'fault'].includes(this.state)) return;
    this.activity?.controller.abort();
    void this.inTurn(async () => {
      await this.stop();
      if (this.state !== 'off') this.trip('An interlock stopped the beam.');
    });
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    const done = this.queue.then(step);
    this.queue = done.catch(() => {});
    return done;
  }
}
