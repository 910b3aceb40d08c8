import { closeSync, openSync, readSync, writeSync } from 'node:fs';

/**
 * Line integrals held as one sinogram, [view][column], for each detector row. It is plain data.
 * In a file, a row takes the place of the one `capacity` before it, so that slabs can move along the detector.
 */
export type RowStore = { readonly views: number; readonly columns: number } & (
  | { readonly kind: 'memory'; readonly sinograms: ReadonlyMap<number, Float32Array> }
  | { readonly kind: 'file'; readonly path: string; readonly capacity: number }
);

/** Both take as many whole views of one row as the array holds. */
export interface OpenRowStore {
  read(row: number, firstView: number, target: Float32Array): void;
  write(row: number, firstView: number, values: Float32Array): void;
}

/** For workers only: it reads and writes synchronously. */
export async function withRowStore<Result>(
  store: RowStore,
  use: (open: OpenRowStore) => Result | Promise<Result>,
): Promise<Result> {
  const { views, columns } = store;
  if (store.kind === 'memory') {
    const from = (row: number, view: number) => {
      const sinogram = store.sinograms.get(row);
      if (!sinogram) throw new Error(`Row ${row} is not in the store.`);
      return sinogram.subarray(view * columns);
    };
    return use({
      read: (row, view, target) => target.set(from(row, view).subarray(0, target.length)),
      write: (row, view, values) => from(row, view).set(values),
    });
  }

  const descriptor = openSync(store.path, 'r+');
  const transfer =
    (move: (fd: number, values: Float32Array, offset: number, length: number, position: number) => number) =>
    (row: number, view: number, values: Float32Array) => {
      const position = ((row % store.capacity) * views + view) * columns * Float32Array.BYTES_PER_ELEMENT;
      for (let done = 0; done < values.byteLength; ) {
        const count = move(descriptor, values, done, values.byteLength - done, position + done);
        if (count === 0) throw new Error(`Row ${row} is not in ${store.path}.`);
        done += count;
      }
    };
  try {
    return await use({ read: transfer(readSync), write: transfer(writeSync) });
  } finally {
    closeSync(descriptor);
  }
}
