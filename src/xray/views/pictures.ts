// The pictures that an operator looks at before there is a slice.
import type { Work } from '../../compute/resources';
import { defineTask } from '../../compute/task';
import { type Range, wholeRange } from '../../model/range';
import { coverageOf } from '../coverage';
import { openTurned, type TurnedScan } from './correction';
import { type ViewSource, withViews } from './view-source';
import { type PreparedViews, ViewSupply, viewRanges } from './view-supply';

/** Values as [row][column]. */
export interface Picture {
  readonly values: Float32Array;
  readonly width: number;
  readonly height: number;
}

/** One image as stored, but turned. */
export const readStoredImage = defineTask(
  'xray.storedImage',
  async (input: TurnedScan & { image: number }, context): Promise<Picture> => {
    const stack = await openTurned(input, context);
    return {
      values: (await stack.read(input.image, wholeRange(stack.rows))).slice(),
      width: stack.columns,
      height: stack.rows,
    };
  },
);

/** The same rows of several views, one after the other. */
export const readBands = defineTask(
  'xray.readBands',
  async ({ source, views, rows }: { source: ViewSource; views: readonly number[]; rows: Range }, context) => {
    const bands: Float32Array[] = [];
    await withViews(source, context, async (read) => {
      for (const view of views) bands.push((await read(view, rows)).values);
    });
    return joined(bands);
  },
);

function joined(parts: readonly Float32Array[]): Float32Array {
  const values = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let start = 0;
  for (const part of parts) {
    values.set(part, start);
    start += part.length;
  }
  return values;
}

/** One view's line integrals, with every correction but ring removal, which needs all views. */
export async function correctedView(
  { geometry, correction, finishing }: PreparedViews,
  view: number,
  work: Work,
): Promise<Picture> {
  const source: ViewSource = { kind: 'scan', correction, hardening: finishing.hardening };
  const values = await work.pool.run(readBands, { source, views: [view], rows: wholeRange(geometry.rows) }, work);
  return { values, width: geometry.columns, height: geometry.rows };
}

/** One row's line integrals with every correction, a view in each line by rising angle. `order` names those views. */
export async function correctedSinogram(
  views: PreparedViews,
  row: number,
  work: Work,
): Promise<Picture & { order: readonly number[] }> {
  const { order } = coverageOf(views.geometry.angles);
  const rows = { first: row, end: row + 1 };
  const supply = new ViewSupply(views, { mostRows: 1, remember: true }, work);
  try {
    const source = await supply.provide(rows, work);
    const inputs = viewRanges(order.length, work).map(({ first, end }) => ({
      source,
      rows,
      views: order.slice(first, end),
    }));
    const values = joined(await work.pool.map(readBands, inputs, { signal: work.signal }));
    return { values, width: views.geometry.columns, height: order.length, order };
  } finally {
    await supply.close();
  }
}
