// The pictures that an instrument declares, as plain data. The window draws each kind with a shared viewer.
import type { ColourMap, Overlay, PlanePoint, Tone } from '../model/drawing';
import { type Grid, positionAt } from '../model/grid';
import type { Settings } from '../model/recipe';

export type { PlanePoint };

export interface Figure {
  readonly title: string;
  readonly value: number;
  readonly unit: string;
}

/** What the Reconstruct workspace shows of all frames of a scan. */
export interface Overview {
  readonly frames: number;
  /** What one frame is called, such as `Direction`. */
  readonly frameTitle: string;
  readonly figures: readonly Figure[];
  readonly views: readonly RawView[];
}

/** What a method shows about its result: fits, convergence, derived maps and the steps in between. */
export interface Analysis {
  readonly figures: readonly Figure[];
  readonly views: readonly RawView[];
  readonly dials?: readonly Dial[];
}

/** A choice among `count` things, such as the rounds of a solver. It changes what is shown, and never the result. */
export interface Dial {
  readonly id: string;
  readonly title: string;
  readonly count: number;
  /** The one that is shown now, from 0. */
  readonly position: number;
  /** With a name for each, it is a list instead of a slider. */
  readonly labels?: readonly string[];
}

/** What the operator has chosen to look at. */
export interface Focus {
  /** The position of each dial that has been moved. It may lie beyond a dial that has since shrunk: see `dialAt`. */
  readonly dials: Readonly<Record<string, number>>;
  /** The last click on a view with `picksPoint`. */
  readonly point?: PlanePoint;
  /** The slice and the frame of the result that are shown. */
  readonly slice: number;
  readonly frame: number;
}

export function dialAt({ dials }: Focus, dial: Omit<Dial, 'position'>, initial = 0): Dial {
  return { ...dial, position: Math.max(0, Math.min(dial.count - 1, dials[dial.id] ?? initial)) };
}

export type RawView = CurvesView | ImageView | DrawingView | PointsView | TableView;

/** What a click does: it changes the recipe's settings, picks a frame of the raw data, or moves dials. */
export interface Action {
  readonly settings?: Settings;
  readonly frame?: number;
  readonly dials?: Readonly<Record<string, number>>;
}

interface Titled {
  /** Unique among the views that are shown together, and the same from frame to frame. */
  readonly title: string;
  /** A few words beside the title, such as what a click does. */
  readonly hint?: string;
}

export interface Quantity {
  readonly title: string;
  readonly unit: string;
}

/** Evenly spaced samples. */
export interface ViewAxis extends Quantity {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

export interface Curve {
  /** An empty one stays out of the legend. */
  readonly label: string;
  /** A value that is not finite leaves a gap. */
  readonly values: Float32Array;
  /** Half the length of each error bar. */
  readonly errors?: Float32Array;
  readonly style?: 'line' | 'dashed' | 'dots' | 'dotted-line' | 'filled' | 'bars';
  readonly tone?: Tone;
}

export interface CurvesView extends Titled {
  readonly kind: 'curves';
  /** Evenly spaced, or any ascending values. One that is repeated draws a jump. */
  readonly x: ViewAxis | (Quantity & { readonly values: Float32Array });
  readonly unit: string;
  readonly series: readonly Curve[];
  readonly logarithmic?: 'x' | 'y' | 'both';
  /** Upright lines at these values of x. */
  readonly marks?: readonly number[];
  /** One for each x. */
  readonly actions?: readonly Action[];
}

interface Drawn extends Titled {
  readonly overlays?: readonly Overlay[];
  /** A click takes the action of the nearest shape, which is one point or a polyline. */
  readonly targets?: readonly (Action & { readonly shape: readonly PlanePoint[] })[];
  /** In an analysis, a click then sets the focus's `point`. */
  readonly picksPoint?: boolean;
  /** The unit of the values, be they those of an image or of the overlays. */
  readonly unit: string;
  readonly colourMap?: ColourMap;
  /** The values at the two ends of the colour map. By default it fits them. */
  readonly window?: readonly [low: number, high: number];
}

export interface ImageView extends Drawn {
  readonly kind: 'image';
  readonly x: ViewAxis;
  readonly y: ViewAxis;
  /** As [y][x], or [time][y][x] for a film. A value that is not finite is left blank. */
  readonly values: Float32Array;
  /** A map has one scale, and y up. Any other image fills its pane, with its first row at the top. */
  readonly isMap?: boolean;
  /** Turns y up in an image that is no map, such as a detector's. */
  readonly isUpright?: boolean;
  readonly isLogarithmic?: boolean;
  /** Makes it a film, which plays by itself. Keep it under a million values. */
  readonly time?: ViewAxis;
  /** Further images that are laid over it, each in one colour, from clear at 0 to solid at `full`. */
  readonly tints?: readonly { label: string; tone: Tone; values: Float32Array; full: number }[];
  /** The two components of a flow on the same samples. The operator chooses arrows or streamlines. */
  readonly flow?: readonly [x: Float32Array, y: Float32Array];
  /** A line then marks the chosen frame, and can be dragged. */
  readonly rowsAreFrames?: boolean;
}

/** Lines and dots alone, on one scale with y up, such as the plan of a scanner. */
export interface DrawingView extends Drawn {
  readonly kind: 'drawing';
  readonly x: Quantity;
  readonly y: Quantity;
  /** Fills the pane, for axes of different kinds. */
  readonly isStretched?: boolean;
}

/** One dot for each frame, with x to the right and y up on one scale. A click picks the nearest. */
export interface PointsView extends Titled {
  readonly kind: 'points';
  readonly points: readonly PlanePoint[];
  /** Lines to find one's way by. A label stands at its line's end. */
  readonly guides: readonly { readonly line: readonly PlanePoint[]; readonly label?: string }[];
}

export interface TableView extends Titled {
  readonly kind: 'table';
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

/** An axis that counts, from 1 unless told otherwise. */
export const countingAxis = (title: string, count: number, first = 1): ViewAxis => ({
  title,
  count,
  first,
  unit: '',
  step: 1,
});

export function axisOf(grid: Grid, axis: number, unit: string): ViewAxis {
  const first = positionAt(grid, axis, 0);
  return { title: 'xyz'[axis], unit, first, step: grid.spacing[axis], count: grid.size[axis] };
}

/** The start of an `ImageView` of one slice of a grid. */
export function mapOn(grid: Grid, lengthUnit: string) {
  return { kind: 'image', isMap: true, x: axisOf(grid, 0, lengthUnit), y: axisOf(grid, 1, lengthUnit) } as const;
}

/** The start of a `DrawingView` of the plane of x and y. */
export function drawingIn(lengthUnit: string) {
  return { kind: 'drawing', x: { title: 'x', unit: lengthUnit }, y: { title: 'y', unit: lengthUnit } } as const;
}

const groupTones: readonly Tone[] = ['blue', 'amber', 'green', 'red', 'violet', 'white'];

/** Tells groups apart, such as cameras, in every view alike. */
export const toneOfGroup = (index: number): Tone => groupTones[index % groupTones.length];
