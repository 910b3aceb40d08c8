import type { Grid } from './grid';
import type { Range } from './range';
import type { Settings } from './recipe';

/** Where a scan lies. It is plain data, so that the library can store it and a worker can open the scan again. */
export interface ScanSource {
  /** The absolute path of the folder, or of any one file, of an export. */
  readonly path: string;
  /** What the operator picked where the export leaves a choice, such as the data set that holds the flats. */
  readonly choices?: Readonly<Record<string, string>>;
}

/** Images of one size that stay on disk and are read by rows. */
export interface ImageStack {
  readonly count: number;
  readonly rows: number;
  readonly columns: number;
  /** Where the images lie, so that a change during a run is noticed. */
  readonly files?: readonly string[];
  /** The stored values of some rows of one image, as [row][column]. The caller may change the array. */
  read(image: number, rows: Range): Promise<Float32Array>;
  /** Where images lie in files of their own: throws what `read` would for a cut or wrongly sized one, from its header. */
  check?(image: number): Promise<void>;
}

/** Something that the operator can pick in `ScanSource.choices`. */
export interface ScanChoice {
  readonly key: string;
  readonly title: string;
  /** What is in use. Absent if nothing is. */
  readonly value?: string;
  /** Absent where the value is typed. */
  readonly options?: readonly { readonly value: string; readonly label: string }[];
  /** What a typed value looks like. */
  readonly example?: string;
}

/** An array in C order that stays on disk until it is asked for. */
export interface StoredArray {
  readonly file: string;
  readonly shape: readonly number[];
  read(): Promise<Float64Array>;
  /** Where the lines of a table read like `1,5`: the same table as one column with decimal commas. */
  asList?(): StoredArray;
}

interface ScanBase {
  readonly source: ScanSource;
  readonly name: string;
  /** The id of the format that it was read as. */
  readonly format: string;
  /** Picks the instrument. */
  readonly modality: string;
  /** What the export says of the instrument. The instrument's schema checks it, after the recipe's overrides. */
  readonly setup: Readonly<Record<string, unknown>>;
  readonly grid?: Partial<Grid>;
  /** Settings that the export implies, such as `flipRows` or `air`. A recipe overrides them. */
  readonly defaults: Settings;
  /** How many frames were planned, for a scan that is still being written or was cut short. */
  readonly plannedFrames?: number;
  /** Everything that was guessed or ignored while reading. */
  readonly warnings: readonly string[];
}

/** An X-ray or neutron scan: one image for each view. */
export interface ProjectionScan extends ScanBase {
  readonly kind: 'projections';
  readonly projections: ImageStack;
  readonly flats?: ImageStack;
  /** Flats taken after the last view. Each view then uses a blend of both sets. */
  readonly flatsAfter?: ImageStack;
  readonly darks?: ImageStack;
  /** Degrees, one for each image. Absent if the export does not give them. */
  readonly angles?: readonly number[];
  /** Millimetres along u and v, added to the detector's offset view by view. */
  readonly shifts?: readonly (readonly [number, number])[];
  /** Where images are missing: the place of each one in the series as it was taken, from 0. Angles given by a step follow it. */
  readonly places?: readonly number[];
  /** All parts of a stacked scan, this one too, in order. Each states its height in `setup.startZ`. */
  readonly parts?: readonly ScanSource[];
  /** What else could be picked in this export. */
  readonly choices?: readonly ScanChoice[];
}

/** The readings of any other instrument, by the names that its scan folder gives them. */
export interface ArrayScan extends ScanBase {
  readonly kind: 'arrays';
  readonly arrays: Readonly<Record<string, StoredArray>>;
}

/** The array with the most values, which stands for the scan in the library. */
export function largestArrayOf({ arrays }: ArrayScan): StoredArray | undefined {
  const countOf = ({ shape }: StoredArray) => shape.reduce((product, length) => product * length, 1);
  return Object.values(arrays).sort((a, b) => countOf(b) - countOf(a))[0];
}

/** A scan is its description and a way to read it. It is never loaded whole, and its files are never changed. */
export type Scan = ProjectionScan | ArrayScan;
