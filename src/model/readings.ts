/** An array in C order, in memory. One number has the shape `[]`. */
export interface Reading {
  readonly shape: readonly number[];
  readonly values: Uint16Array | Float32Array | Float64Array;
}

/** Arrays by the names that they have under `data` in a scan folder. */
export type Readings = Readonly<Record<string, Reading>>;
