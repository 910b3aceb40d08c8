import type { Work } from '../../compute/resources';
import { lengthOf } from '../../model/range';
import { secondsPerUpdate } from '../fbp/estimate';
import { kernelCost } from '../fbp/summation';
import { planSlabs } from '../slabs/slab-plan';
import type { PreparedViews } from '../views/view-supply';
import { schemeMethod } from './run-scheme';
import type { Scheme } from './scheme';

/** The time of an update here, and of filtering one sample, in updates of the plain kernel of the same kind and of the cone kernel. */
const updateCost = 1.6;
const updatesPerSample = 100;

/** The time and memory of a run, from a short trial of the plain cone kernel on this machine. */
export async function estimateScheme<Settings>(views: PreparedViews, scheme: Scheme<Settings>, work: Work) {
  const { space, geometry } = scheme.layout;
  const plan = planSlabs(views, schemeMethod(views, scheme), work);
  const perUpdate = await secondsPerUpdate(work);
  const area = (Math.PI * space.radius ** 2) / (Math.hypot(...space.perColumn) * Math.hypot(...space.perRow));
  const perSlice = Math.min(space.size[0] * space.size[1], area) * updateCost * kernelCost[space.kernel];
  let updates = 0;
  for (const slices of plan.slabs) {
    const { frames, rows } = scheme.needs(slices);
    const framesOfSlice = scheme.needs({ first: slices.first, end: slices.first + 1 }).frames;
    updates += perSlice * lengthOf(slices) * lengthOf(framesOfSlice);
    updates += updatesPerSample * lengthOf(frames) * lengthOf(rows) * geometry.columns;
  }
  return { seconds: (updates * perUpdate) / work.pool.threads, memoryBytes: plan.bytes };
}
