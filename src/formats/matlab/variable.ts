import type { ImageStack } from '../../model/scan';

/** An array of a MATLAB file. The fields of a structure are arrays of their own, named `structure.field`. */
export interface MatlabVariable {
  readonly name: string;
  /** As MATLAB's `size` gives it: the first axis runs fastest. */
  readonly size: readonly number[];
  readonly isText: boolean;
  /** All values of a small array; character codes for text. */
  numbers(): Promise<number[]>;
  /** The array as images whose columns are its first axis. They are counted by its third axis, or with `rowsFirst` by its second. */
  images(rowsFirst: boolean): ImageStack;
}

export const elementCount = ({ size }: Pick<MatlabVariable, 'size'>): number =>
  size.reduce((product, length) => product * length, 1);
