import type { Figure } from './simulator';

/** What the Reconstruct workspace shows of all frames of a scan. */
export interface Overview {
  readonly frames: number;
  /** What one frame is called, such as `Direction`. */
  readonly frameTitle: string;
  readonly figures: readonly Figure[];
  readonly views: readonly RawView[];
}

/** A picture of readings, as plain data. The window draws each kind with a shared viewer. */
export type RawView = CurvesView | ImageView | PointsView;

/** Evenly spaced samples. */
export interface ViewAxis {
  readonly title: string;
  readonly unit: string;
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

export interface CurvesView {
  readonly kind: 'curves';
  readonly title: string;
  readonly x: ViewAxis;
  readonly unit: string;
  /** A value that is not finite leaves a gap. */
  readonly series: readonly { readonly label: string; readonly values: Float32Array }[];
  /** Upright lines at these values of x. */
  readonly marks?: readonly number[];
}

export interface ImageView {
  readonly kind: 'image';
  readonly title: string;
  readonly x: ViewAxis;
  readonly y: ViewAxis;
  readonly unit: string;
  /** As [y][x], with the first row at the top. */
  readonly values: Float32Array;
  /** A line then marks the chosen frame, and can be dragged. */
  readonly rowsAreFrames?: boolean;
}

export type PlanePoint = readonly [x: number, y: number];

/** One dot for each frame, with x to the right and y up on one scale. A click picks the nearest. */
export interface PointsView {
  readonly kind: 'points';
  readonly title: string;
  readonly points: readonly PlanePoint[];
  /** Lines to find one's way by. A label stands at its line's end. */
  readonly guides: readonly { readonly line: readonly PlanePoint[]; readonly label?: string }[];
}
