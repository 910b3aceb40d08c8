import type { Grid } from '../../model/grid';
import { type Analysis, dialAt, type Focus } from '../raw-data';
import { flowAnalysis, flowImage } from '../shared/flow-ring/views';
import { misfitCurve } from '../shared/misfit-curve';
import type { Descent } from './landweber';
import { imageOfField } from './polar-field';
import type { FlowProblem } from './solve';

/** The flow after the chosen step, and beside it the flow along straight rays, if that is given as [2][y][x]. */
export function analyseDescent(
  { geometry, radius }: FlowProblem,
  grid: Grid,
  { fields, misfits, relaxation }: Descent,
  focus: Focus,
  straight?: Float32Array,
): Analysis {
  const dial = dialAt(focus, { id: 'step', title: 'Step', count: fields.length }, fields.length - 1);
  const values = imageOfField(geometry, fields[dial.position], grid, radius);
  const { figures, views, dials } = flowAnalysis({ grid, radius, values }, focus);
  const [flow, derived] = views;
  const beside = straight ? [flowImage('With straight rays', { grid, radius, values: straight })] : [];
  return {
    figures: [...figures, { title: 'Relaxation', value: relaxation, unit: '' }],
    views: [flow, ...beside, derived, misfitCurve(misfits, dial.position + 1)],
    dials: [dial, ...dials],
  };
}
