import { defineTask } from '../../compute/task';
import { openImageFile } from '../../formats/images/open-image';
import { wholeRange } from '../../model/range';
import type { Reading } from '../../model/readings';
import type { ImageStack } from '../../model/scan';

/** A file of a series, or a view of a growing scan folder. */
export type WatchedView = { readonly file: string } | { readonly scanFolder: string; readonly view: number };

/** Reads the last of some views whole, and of the others only the middle row, which is all that a sinogram needs. */
export const readWatchedViews = defineTask(
  'acquire/read-watched-views',
  async (views: readonly WatchedView[], context) => {
    let growing: ImageStack | undefined;
    const stackOf = async (view: WatchedView) => {
      if ('file' in view) return openImageFile(view.file);
      const scan = growing ? undefined : await context.openScan({ path: view.scanFolder });
      if (scan?.kind === 'projections') growing = scan.projections;
      return growing;
    };
    const readings: Reading[] = [];
    for (const view of views) {
      context.throwIfCancelled();
      const stack = await stackOf(view);
      if (!stack) break;
      const middle = Math.floor(stack.rows / 2);
      const rows = view === views.at(-1) ? wholeRange(stack.rows) : { first: middle, end: middle + 1 };
      const values = await stack.read('view' in view ? view.view : 0, rows);
      readings.push({ shape: [rows.end - rows.first, stack.columns], values });
    }
    return readings;
  },
);
