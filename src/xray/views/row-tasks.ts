import { defineTask } from '../../compute/task';
import type { Range } from '../../model/range';
import { cropBand } from '../band';
import { linearise } from '../corrections/hardening';
import { removeAllStripes, removeNarrowStripes } from '../corrections/stripes';
import { removeStripesByWavelet } from '../corrections/wavelet-stripes';
import type { PipelineSettings } from '../settings';
import type { Correction } from './correction';
import { type RowStore, withRowStore } from './row-store';
import { withViews } from './view-source';

/** The corrections that follow the logarithm. */
export interface Finishing {
  readonly hardening?: readonly number[];
  readonly rings: PipelineSettings['rings'];
}

interface StoreInput {
  readonly correction: Correction;
  readonly views: Range;
  /** In rising order. */
  readonly rows: readonly number[];
  readonly store: RowStore;
}

/** Corrects some views, and files their rows. It gives the count of repaired pixels in each row. */
export const storeViews = defineTask('xray.storeViews', ({ correction, views, rows, store }: StoreInput, context) =>
  withRowStore(store, ({ write }) =>
    withViews({ kind: 'scan', correction }, context, async (read) => {
      for (let view = views.first; view < views.end; view++) {
        const band = await read(view, { first: rows[0], end: rows[rows.length - 1] + 1 });
        for (const row of rows) write(row, view, cropBand(band, { first: row, end: row + 1 }).values);
      }
    }),
  ),
);

const stripeRemovers = { sorting: removeNarrowStripes, all: removeAllStripes, wavelet: removeStripesByWavelet };

interface FinishInput {
  readonly finishing: Finishing;
  /** The views by rising angle. */
  readonly order: readonly number[];
  readonly row: number;
  readonly from: RowStore;
  readonly to: RowStore;
}

/** Corrects the hardening and the rings of one row's sinogram. */
export const finishRow = defineTask('xray.finishRow', async ({ finishing, order, row, from, to }: FinishInput) => {
  const { columns } = from;
  const sinogram = new Float32Array(order.length * columns);
  const lineAt = (place: number) => sinogram.subarray(place * columns, (place + 1) * columns);
  await withRowStore(from, ({ read }) => {
    for (const [place, view] of order.entries()) read(row, view, lineAt(place));
  });
  if (finishing.hardening) linearise(sinogram, finishing.hardening);
  if (finishing.rings !== 'off') stripeRemovers[finishing.rings](sinogram, columns);
  await withRowStore(to, ({ write }) => {
    for (const [place, view] of order.entries()) write(row, view, lineAt(place));
  });
});
