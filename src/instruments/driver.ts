import type { Grid } from '../model/grid';
import type { Readings } from '../model/readings';
import type { Settings } from '../model/recipe';

/**
 * What the workbench needs from a scanner, be it simulated or real.
 *
 * The workbench keeps the state, writes the files, and makes one call at a time. When a call's signal is aborted, the
 * driver must switch the beam off before it rejects. An `InputError` refuses a request; any other error is a fault.
 */
export interface Driver {
  /** Resolves when the source is stable. */
  warmUp(signal: AbortSignal): Promise<void>;
  /** Checks and applies the controls for the next scan. */
  configure(controls: Settings, signal: AbortSignal): Promise<Protocol>;
  /** Takes what is measured once for a scan, such as flats and darks. Each array is stored as it stands. */
  calibrate(signal: AbortSignal): Promise<Readings>;
  /** The frames from `first` to the last, as they are exposed. Each array is stored with the frames as its first axis. */
  expose(first: number, signal: AbortSignal): AsyncIterable<Readings>;
  /** The listener hears why an interlock opened, and `undefined` once all are closed again. */
  onInterlock(listener: (reason: string | undefined) => void): void;
  switchOff(): Promise<void>;
}

/** A scan as it is known before its first frame. */
export interface Protocol {
  /** The instrument's id, with the `setup` and `grid` for `scan.json`. */
  readonly modality: string;
  readonly setup: Settings;
  readonly grid?: Grid;
  readonly frames: number;
  /** For a measurement made all at once: its only frame is stored as it stands, with no axis of frames. */
  readonly isSingleShot?: boolean;
  readonly secondsPerFrame: number;
  readonly monitor: Monitor;
}

/** How to show the frames as they come. */
export interface Monitor {
  /** The array to show: as an image if a frame of it has two axes or more, else as a curve. */
  readonly array: string;
  /** What one frame is called, such as `View`, and the picture that one line of each builds up, such as `Sinogram`. */
  readonly frameTitle: string;
  readonly historyTitle: string;
  /** What the last axis counts, such as `Column`, and the unit of the values. */
  readonly axisTitle: string;
  readonly unit: string;
  /** Shows log₁₀ of the values, for counts that span many decades. `unit` must say so. */
  readonly isLogarithmic?: boolean;
  /** The value at which the detector clips. */
  readonly saturation?: number;
  /** Each frame's line in the history, if they are not taken in order. */
  readonly lines?: readonly number[];
}
