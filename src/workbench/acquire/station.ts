import type { Resources } from '../../compute/resources';
import type { Protocol } from '../../instruments/driver';
import type { Instrument } from '../../instruments/instrument';
import type { Pose } from '../../instruments/shared/solid';
import { type Pace, SimulatedDriver } from '../../instruments/simulated-driver';
import { findPreset } from '../../instruments/simulation';
import type { Readings } from '../../model/readings';
import type { JobQueue } from '../jobs/job-queue';
import { Acquisition, type Shelves } from './acquisition';
import { acquisitionJob } from './acquisition-job';
import { Device, type DeviceStatus } from './device';
import { type Command, commands, refusalOf } from './device-states';

export interface StationStatus extends DeviceStatus {
  readonly pace: Pace;
  /** Why each command would be refused now. */
  readonly refusals: Partial<Record<Command, string>>;
  /** The scan that is running, or else the last one. */
  readonly scan?: {
    readonly preset: string;
    readonly folder: string;
    /** Its id in the library, from its first frame on. */
    readonly id?: string;
    readonly frames: number;
    readonly planned: number;
    readonly secondsPerFrame: number;
    readonly isClosed: boolean;
  };
  /** Where the rig stands during a scan. */
  readonly poses?: Readonly<Record<string, Pose>>;
}

export interface Surroundings extends Shelves {
  readonly jobs: JobQueue;
  readonly resources: Resources;
  logError(error: unknown): void;
}

/** One simulated instrument in the workbench: its driver, its state machine, and its latest scan. */
export class Station {
  readonly driver: SimulatedDriver;
  readonly device: Device;
  acquisition?: Acquisition;
  private presetId = '';

  constructor(
    private readonly instrument: Instrument,
    private readonly surroundings: Surroundings,
  ) {
    this.driver = new SimulatedDriver(instrument, surroundings.resources);
    this.device = new Device({
      driver: this.driver,
      onError: surroundings.logError,
      record: (protocol, calibration) => this.record(protocol, calibration),
    });
  }

  get status(): StationStatus {
    const { status } = this.device;
    const refusals = commands.map((command) => [command, refusalOf(command, status.state, status.interlock)]);
    const idle = { ...status, pace: this.driver.pace, refusals: Object.fromEntries(refusals) };
    if (!this.acquisition) return idle;
    const { folder, scanId, frames, protocol, isClosed } = this.acquisition;
    return {
      ...idle,
      scan: {
        preset: this.presetId,
        folder,
        id: scanId,
        frames,
        planned: protocol.frames,
        secondsPerFrame: protocol.secondsPerFrame,
        isClosed,
      },
      poses: isClosed ? undefined : this.driver.simulation.poses(Math.max(0, frames - 1)),
    };
  }

  private async record(protocol: Protocol, calibration: Readings): Promise<Acquisition> {
    const { id, title } = findPreset(this.instrument, this.device.status.controls?.preset);
    const name = `${title} ${new Date().toLocaleTimeString('en-GB')}`;
    const acquisition = await Acquisition.begin(this.surroundings, name, protocol, calibration);
    const job = acquisitionJob(acquisition, () => this.device.dropScan(), this.driver.simulation.truth);
    this.surroundings.jobs.add(job, null, `Acquire ${name}`);
    this.presetId = id;
    this.acquisition = acquisition;
    return acquisition;
  }
}
