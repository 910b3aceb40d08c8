import { defineTask } from '../../compute/task';
import { clamp } from '../../math/scalar';
import { spreadOut } from '../../math/summaries';
import { noiseInAir } from '../auto/symptoms';
import { createNeighbourMedian } from '../corrections/zingers';
import type { Geometry } from '../geometry';
import type { Correction } from '../views/correction';
import { withViews } from '../views/view-source';
import { allRows, allViews } from './sampling';

const pixelsToCompare = 2e6;
const [fewestViews, mostViews] = [12, 96];
/** A pixel is a defect if it stands out in this share of the views, and in this many. */
const failingShare = 0.2;
const fewestFailures = 5;
/** A defect stands out by this many deviations of the noise, and by at least this much in the line integral. */
const deviations = 3;
const leastExcess = 0.03;

/**
 * The indices of the pixels that differ from their 3 × 3 median view after view: hot, stuck, weak and flickering ones.
 * The object's own details move from view to view, unless they are finer than a pixel and lie on the axis.
 */
export const findDefects = defineTask(
  'xray.findDefects',
  async (input: { correction: Correction; geometry: Geometry }, context) => {
    const { correction, geometry } = input;
    const views = spreadOut(
      allViews(correction),
      clamp(Math.floor(pixelsToCompare / (geometry.rows * geometry.columns)), fewestViews, mostViews),
    );
    const votes = new Uint8Array(geometry.rows * geometry.columns);
    await withViews({ kind: 'scan', correction }, context, async (read) => {
      for (const view of views) {
        const { values, columns } = await read(view, allRows(geometry));
        const medianAt = createNeighbourMedian(values, columns);
        const noise = noiseInAir(values);
        for (let i = 0; i < values.length; i++) {
          if (Math.abs(2 * values[i] - (values[i - 1] ?? 0) - (values[i + 1] ?? 0)) < leastExcess / 2) continue;
          const usual = medianAt(i);
          if (Math.abs(values[i] - usual) > Math.max(leastExcess, deviations * noise * Math.exp(usual / 2))) votes[i]++;
        }
      }
    });
    const defects: number[] = [];
    for (let i = 0; i < votes.length; i++)
      if (votes[i] >= Math.max(fewestFailures, failingShare * views.length)) defects.push(i);
    return Uint32Array.from(defects);
  },
);
