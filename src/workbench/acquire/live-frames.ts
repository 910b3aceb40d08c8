import type { Monitor } from '../../instruments/driver';
import type { Reading } from '../../model/readings';

/** Values as [row][column]. */
export interface LivePicture {
  readonly values: Float32Array;
  readonly columns: number;
  readonly rows: number;
}

export interface LiveSnapshot {
  readonly monitor: Omit<Monitor, 'lines'>;
  /** The latest frame and its number, from 0. It keeps every `step`th row and column. */
  readonly index: number;
  readonly frame: LivePicture;
  readonly step: number;
  /** The width of a frame as it was taken. */
  readonly columns: number;
  /** The middle row of every frame so far. Lines that are yet to come are NaN. */
  readonly history: LivePicture;
  /** The number of frames that its height stands for. */
  readonly historyFrames: number;
  /** The share of the latest frame's pixels that clip. */
  readonly saturated: number;
}

/** Enough for a pane of the window, and little enough to send several times a second. */
const longestSide = 640;

/** The latest frame of a scan and its growing history, at a size for the screen. */
export class LiveFrames {
  private latest?: { readonly index: number; readonly reading: Reading };
  private history?: LivePicture;

  /** Where the number of frames is not known, or is passed, the history is squeezed to make room. */
  constructor(
    private readonly monitor: Monitor,
    private frames = longestSide,
  ) {}

  add(index: number, taken: Reading): void {
    const reading = this.monitor.isLogarithmic ? logarithmOf(taken) : taken;
    const { rows, columns } = layoutOf(reading);
    const step = Math.ceil(columns / longestSide);
    const size = { columns: Math.ceil(columns / step), rows: Math.min(this.frames, longestSide) };
    if (this.history?.columns !== size.columns) {
      this.history = { ...size, values: new Float32Array(size.columns * size.rows).fill(Number.NaN) };
    }
    for (; index >= this.frames; this.frames *= 2) halve(this.history);
    const line = Math.floor(((this.monitor.lines?.[index] ?? index) * this.history.rows) / this.frames);
    copyRow(reading, Math.floor(rows / 2), step, this.history, line);
    this.latest = { index, reading };
  }

  snapshot(): LiveSnapshot | undefined {
    if (!this.latest || !this.history) return undefined;
    const { index, reading } = this.latest;
    const { rows, columns, step } = layoutOf(reading);
    const size = { columns: Math.ceil(columns / step), rows: Math.ceil(rows / step) };
    const frame = { ...size, values: new Float32Array(size.columns * size.rows) };
    for (let row = 0; row < size.rows; row++) copyRow(reading, row * step, step, frame, row);
    const { lines: _lines, ...monitor } = this.monitor;
    const { saturation = Number.POSITIVE_INFINITY } = monitor;
    const clipped = frame.values.reduce((count, value) => count + Number(value >= saturation), 0);
    return {
      monitor,
      index,
      columns,
      frame,
      step,
      history: this.history,
      historyFrames: this.frames,
      saturated: clipped / frame.values.length,
    };
  }
}

const logarithmOf = ({ shape, values }: Reading): Reading => ({
  shape,
  values: new Float32Array(values).map((value) => Math.log10(Math.max(value, 1))),
});

/** The last axis runs along a row, and all others are stacked. */
function layoutOf({ shape, values }: Reading) {
  const columns = shape.at(-1) ?? 1;
  const rows = values.length / columns;
  return { rows, columns, step: Math.ceil(Math.max(rows, columns) / longestSide) };
}

function copyRow(reading: Reading, from: number, step: number, picture: LivePicture, to: number): void {
  const { columns } = layoutOf(reading);
  for (let column = 0; column < picture.columns; column++) {
    picture.values[to * picture.columns + column] = reading.values[from * columns + column * step];
  }
}

function halve({ values, columns, rows }: LivePicture): void {
  const kept = Math.ceil(rows / 2);
  for (let row = 1; row < kept; row++) values.copyWithin(row * columns, 2 * row * columns, (2 * row + 1) * columns);
  values.fill(Number.NaN, kept * columns);
}
