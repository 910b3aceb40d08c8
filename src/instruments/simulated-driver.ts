import { setTimeout as sleep } from 'node:timers/promises';
import type { Resources } from '../compute/resources';
import type { Readings } from '../model/readings';
import type { Settings } from '../model/recipe';
import type { Driver, Protocol } from './driver';
import type { Instrument } from './instrument';
import { framesOf, prepareSimulation } from './simulation';
import type { Simulation } from './simulator';

export const paces = ['real-time', 'fast'] as const;
export type Pace = (typeof paces)[number];

/** A real tube takes minutes, which would teach nothing more. */
const warmUpMs = 2000;
const calibrationMs = 1000;
/** How soon a change of pace is noticed. */
const longestSleepMs = 50;

/** Makes any instrument's simulator behave like hardware: it takes time, and it has a door. */
export class SimulatedDriver implements Driver {
  pace: Pace = 'real-time';
  private configured?: Simulation;
  private interlockListener?: (reason: string | undefined) => void;

  constructor(
    private readonly instrument: Instrument,
    private readonly resources: Resources,
  ) {}

  get simulation(): Simulation {
    if (!this.configured) throw new Error('The driver has not been configured.');
    return this.configured;
  }

  setDoor(isOpen: boolean): void {
    this.interlockListener?.(isOpen ? 'Close the door.' : undefined);
  }

  onInterlock(listener: (reason: string | undefined) => void): void {
    this.interlockListener = listener;
  }

  warmUp(signal: AbortSignal): Promise<void> {
    return this.waitUntil(performance.now() + warmUpMs, signal);
  }

  async configure(controls: Settings, signal: AbortSignal): Promise<Protocol> {
    this.configured = await prepareSimulation(this.instrument, controls, { ...this.resources, signal });
    return this.configured.protocol;
  }

  async calibrate(signal: AbortSignal): Promise<Readings> {
    const due = performance.now() + calibrationMs;
    const readings = await this.simulation.calibrate({ ...this.resources, signal });
    await this.waitUntil(due, signal);
    return readings;
  }

  async *expose(first: number, signal: AbortSignal): AsyncIterable<Readings> {
    const frameMs = 1000 * this.simulation.protocol.secondsPerFrame;
    let due = performance.now() + frameMs;
    for await (const frame of framesOf(this.simulation, first, { ...this.resources, signal })) {
      await this.waitUntil(due, signal);
      // A timer's lateness is made up for, so that it does not add up. A longer delay is not, or frames would bunch.
      const now = performance.now();
      due = Math.max(Math.min(due, now), now - longestSleepMs) + frameMs;
      yield frame;
    }
  }

  async switchOff(): Promise<void> {}

  private async waitUntil(due: number, signal: AbortSignal): Promise<void> {
    while (this.pace === 'real-time' && performance.now() < due) {
      await sleep(Math.min(longestSleepMs, due - performance.now()), undefined, { signal });
    }
  }
}
