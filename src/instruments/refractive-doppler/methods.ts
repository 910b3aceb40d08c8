import type { Work } from '../../compute/resources';
import { InputError } from '../../model/errors';
import { flowHeader, type RingSetup } from '../flow-ring/ring';
import { flowAnalysis, flowImage } from '../flow-ring/views';
import type { Method, Plan, Problem } from '../instrument';
import { misfitCurve } from '../misfit-curve';
import { type Analysis, dialAt } from '../raw-data';
import { solvedPlan } from '../solved-plan';
import { type BentData, readBentData, straightened } from './bent-data';
import { type Descent, iterateLandweber } from './landweber';
import { traceExits, traceForward } from './operators';
import { type LandweberParameters, rayParameters, transportParameters } from './parameters';
import { imageOfField } from './polar-field';
import { descend, type FlowProblem } from './solve';

export const usualPixels = 64;

type FlowMethod = Method<RingSetup, LandweberParameters>;

export const geodesicLandweber: FlowMethod = {
  id: 'geodesic-landweber',
  title: 'Landweber on bent rays',
  summary: 'Iterates with a back-projection along traced rays (Vierus, Schuster and Hahn 2026).',
  parameters: rayParameters,
  tasks: [traceForward, traceExits, iterateLandweber],
  plan: (problem, work) => planFlow(geodesicLandweber, problem, work),
};

export const transportLandweber: FlowMethod = {
  id: 'transport-landweber',
  title: 'Landweber by transport',
  summary: 'Iterates with a transport equation as the adjoint. For a uniform medium.',
  parameters: transportParameters,
  tasks: [],
  plan: (problem, work) => planFlow(transportLandweber, problem, work),
};

export const straightLandweber: FlowMethod = {
  id: 'straight-landweber',
  title: 'Landweber on straight rays',
  summary: 'The baseline: it ignores the refraction.',
  parameters: rayParameters,
  tasks: [],
  plan: (problem, work) => planFlow(straightLandweber, problem, work),
};

const blindPart = 'These sums hardly see sources and sinks. The result is the part of the flow with div(n²F) = 0.';

async function planFlow(
  method: FlowMethod,
  problem: Problem<RingSetup, LandweberParameters>,
  work: Work,
): Promise<Plan> {
  const { scan, setup, parameters } = problem;
  const { radius } = setup;
  const data = await readBentData(scan, setup, work);
  if (method === transportLandweber) checkForTransport(data);
  const { transducers, directions, dead } = data;
  const header = flowHeader(setup, usualPixels, problem.grid);
  const rings = parameters.rings === 'auto' ? Math.round(directions / Math.PI) : parameters.rings;
  const maps = method === straightLandweber ? straightened(data) : data.maps;
  const geometry = { transducers, directions, dead, maps, rings, spokes: directions, step: parameters.step };
  const posed: FlowProblem = { scan, radius, data, geometry, parameters };
  const mapAfter = ({ fields }: Descent, step = fields.length - 1) => ({
    ...{ grid: header.grid, radius },
    values: imageOfField(geometry, fields[step], header.grid, radius),
  });
  const baseline = async (asked: Work) => {
    const straight = await planFlow(straightLandweber, problem, work);
    const values = new Float32Array(2 * header.grid.size[0] * header.grid.size[1]);
    await straight.run(header.grid, {
      signal: asked.signal,
      write: async (slab) => values.set(slab.values, (slab.layer ?? 0) * slab.values.length),
    });
    return flowImage('With straight rays', { grid: header.grid, radius, values });
  };

  return solvedPlan(problem, work, {
    ...{ id: method.id, header, found: { rings }, warnings: [...data.warnings, blindPart] },
    async solve(options) {
      const descent = await descend(posed, work, options);
      return { values: mapAfter(descent).values, descent };
    },
    async analyse({ descent }, focus, asked): Promise<Analysis> {
      const steps = descent.fields.length;
      const dial = dialAt(focus, { id: 'step', title: 'Step', count: steps }, steps - 1);
      const { figures, views, dials } = flowAnalysis(mapAfter(descent, dial.position), focus);
      const beside = method === geodesicLandweber ? [await baseline(asked)] : [];
      return {
        figures: [...figures, { title: 'Relaxation', value: descent.relaxation, unit: '' }],
        views: [views[0], ...beside, views[1], misfitCurve(descent.misfits, dial.position + 1)],
        dials: [dial, ...dials],
      };
    },
  });
}

function checkForTransport({ maps, directions }: BentData): void {
  const varies = (map: Float64Array) => map.some((value) => Math.abs(value - map[0]) > 1e-6 * map[0]);
  const uneven = (['index', 'attenuation'] as const).find((name) => varies(maps[name]));
  if (uneven)
    throw new InputError(
      `transport-landweber needs a uniform medium, and data.${uneven} varies. Use geodesic-landweber.`,
    );
  if (directions % 2 === 1)
    throw new InputError(
      `transport-landweber needs an even number of directions, not ${directions}. Use geodesic-landweber.`,
    );
}
