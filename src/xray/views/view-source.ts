import type { TaskContext } from '../../compute/task';
import { lengthOf, type Range } from '../../model/range';
import type { Band } from '../band';
import { linearise } from '../corrections/hardening';
import { type Correction, openTurned, ViewCorrector } from './correction';
import { type RowStore, withRowStore } from './row-store';

/** Where a task gets line integrals: straight from the scan, or from rows that were corrected beforehand. */
export type ViewSource =
  | { readonly kind: 'scan'; readonly correction: Correction; readonly hardening?: readonly number[] }
  | { readonly kind: 'rows'; readonly store: RowStore };

/** Gives a new array, which the caller may change. It throws if the task has been cancelled. */
export type ReadView = (view: number, rows: Range) => Promise<Band>;

/** Lets a task read views. It resolves to the count of pixels that were repaired meanwhile, in each row. */
export async function withViews(
  source: ViewSource,
  context: TaskContext,
  use: (read: ReadView) => Promise<void>,
): Promise<Uint32Array> {
  if (source.kind === 'rows') {
    const { columns } = source.store;
    await withRowStore(source.store, (store) =>
      use(async (view, rows) => {
        context.throwIfCancelled();
        const values = new Float32Array(lengthOf(rows) * columns);
        for (let i = 0; i < lengthOf(rows); i++)
          store.read(rows.first + i, view, values.subarray(i * columns, (i + 1) * columns));
        return { values, columns, rows };
      }),
    );
    return new Uint32Array(0);
  }

  const corrector = new ViewCorrector(await openTurned(source.correction, context), source.correction);
  await use(async (view, rows) => {
    context.throwIfCancelled();
    const band = await corrector.read(view, rows);
    if (source.hardening) linearise(band.values, source.hardening);
    return band;
  });
  return corrector.repairs;
}

/** What `extract` makes of each of some views. */
export async function mapViews<Result>(
  source: ViewSource,
  context: TaskContext,
  views: readonly number[],
  extract: (read: (rows: Range) => Promise<Band>, view: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  await withViews(source, context, async (read) => {
    for (const view of views) results.push(await extract((rows) => read(view, rows), view));
  });
  return results;
}
