import type { SparseMatrix } from '../math/sparse';
import { lazyKernelModule } from './kernel-module';

type Kernel = (starts: number, offsets: number, values: number, rows: number, input: number, output: number) => void;

const kernelModule = lazyKernelModule<{ gather: Kernel; scatter: Kernel }>('sparse-lanes');

export const lanes = 4;

/** A sparse matrix that multiplies four vectors for the price of one, in single precision. */
export interface SparseLanes {
  /** As [column][lane]. */
  readonly onColumns: Float32Array;
  /** As [row][lane]. */
  readonly onRows: Float32Array;
  /** onRows = A · onColumns */
  multiply(): void;
  /** onColumns = Aᵀ · onRows */
  multiplyTransposed(): void;
}

/** Copies the matrix into this thread's kernel, where it lasts until the next call. */
export function loadSparseLanes(matrix: SparseMatrix): SparseLanes {
  const { kernels, reserve } = kernelModule();
  const { rows, columns, indices } = matrix;
  const { starts, offsets, values, onColumns, onRows } = reserve({
    starts: rows + 1,
    offsets: indices.length,
    values: indices.length,
    onColumns: lanes * columns,
    onRows: lanes * rows,
  });
  const asIntegers = ({ buffer, byteOffset, length }: Float32Array) => new Int32Array(buffer, byteOffset, length);
  asIntegers(starts).set(matrix.starts);
  asIntegers(offsets).set(indices.map((column) => column * lanes * Float32Array.BYTES_PER_ELEMENT));
  values.set(matrix.values);
  const run = (kernel: Kernel, input: Float32Array, output: Float32Array) =>
    kernel(starts.byteOffset, offsets.byteOffset, values.byteOffset, rows, input.byteOffset, output.byteOffset);
  return {
    onColumns: onColumns.fill(0),
    onRows: onRows.fill(0),
    multiply: () => run(kernels.gather, onColumns, onRows),
    multiplyTransposed: () => run(kernels.scatter, onRows, onColumns.fill(0)),
  };
}
