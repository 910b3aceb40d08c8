// What can be drawn over a picture, as plain data, in the picture's own coordinates.

export type PlanePoint = readonly [x: number, y: number];

/** The names of the colour maps. `Blue to red` is for signed values, and puts 0 in the middle. */
export const colourMapNames = ['Grey', 'Inverted', 'Bone', 'Viridis', 'Inferno', 'Blue to red'] as const;
export type ColourMap = (typeof colourMapNames)[number];

/** A `guide` is thin and grey; `off` is faint and dashed, for what is left out. The rest are colours. */
export type Tone = 'guide' | 'off' | 'white' | 'blue' | 'amber' | 'green' | 'red' | 'violet';

interface Toned {
  /** `guide` if absent. */
  readonly tone?: Tone;
  /** Names it in the picture's legend. */
  readonly label?: string;
}

export interface Lines extends Toned {
  readonly kind: 'lines';
  /** Each is a polyline. Repeat the first point to close it. */
  readonly lines: readonly (readonly PlanePoint[])[];
  /** One for each line. They colour the lines in place of the tone. */
  readonly values?: ArrayLike<number>;
  readonly isFilled?: boolean;
  /** Hairlines, for many that cross or that lie over an image. */
  readonly isFine?: boolean;
}

export interface Dots extends Toned {
  readonly kind: 'dots';
  readonly points: readonly PlanePoint[];
  readonly values?: ArrayLike<number>;
}

export interface Caption extends Toned {
  readonly kind: 'text';
  readonly at: PlanePoint;
  readonly text: string;
}

export type Overlay = Lines | Dots | Caption;

/** A closed polyline, or an arc of it between two angles in radians. */
export function circle(radius: number, [x, y]: PlanePoint = [0, 0], from = 0, to = 2 * Math.PI): PlanePoint[] {
  const sides = 96;
  return Array.from({ length: sides + 1 }, (_, corner) => {
    const angle = from + ((to - from) * corner) / sides;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

export const rectangle = ([left, bottom]: PlanePoint, [right, top]: PlanePoint): PlanePoint[] => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
  [left, bottom],
];
