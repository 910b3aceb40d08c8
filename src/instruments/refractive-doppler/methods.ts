import type { RunOptions } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { referTo } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { Method, Plan, Problem } from '../instrument';
import { flowHeader, type RingSetup } from '../shared/flow-ring/ring';
import { bytesIn, solvedPlan } from '../shared/solved-plan';
import { analyseDescent } from './analysis';
import { type BentData, type MediumMaps, readBentData, straightened } from './bent-data';
import { iterateLandweber } from './landweber';
import { type Geometry, traceExits, traceForward } from './operators';
import { type LandweberParameters, rayParameters, transportParameters } from './parameters';
import { descend, type FlowProblem, finalImage, runWatched } from './solve';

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
  const data = await readBentData(scan, setup, work);
  if (method === transportLandweber) checkForTransport(data);
  const header = flowHeader(setup, usualPixels, problem.grid);
  const { grid } = header;
  const poseOn = (maps: MediumMaps): FlowProblem => ({
    scan,
    data,
    parameters,
    radius: setup.radius,
    geometry: geometryOf(data, maps, parameters),
  });
  const straight = poseOn(straightened(data));
  const posed = method === straightLandweber ? straight : poseOn(data.maps);
  const baseline = (options: RunOptions) =>
    work.cache.share(
      [straightLandweber.id, referTo(scan), setup, parameters],
      options,
      (shared) => descend(straight, work, shared),
      bytesIn,
    );

  const plan = solvedPlan(problem, work, {
    id: method.id,
    header,
    found: { rings: posed.geometry.rings },
    warnings: [...data.warnings, blindPart],
    async solve(options) {
      const descent = await descend(posed, work, options);
      return { values: finalImage(posed, descent, grid), descent };
    },
    async analyse({ descent }, focus, asked) {
      const beside = method === geodesicLandweber ? finalImage(straight, await baseline(asked), grid) : undefined;
      return analyseDescent(posed, grid, descent, focus, beside);
    },
  });
  return {
    ...plan,
    run: (part, output) =>
      output.watcher ? runWatched(posed, part, work, output, output.watcher) : plan.run(part, output),
  };
}

function geometryOf(
  { transducers, directions, dead }: BentData,
  maps: MediumMaps,
  { rings, step }: LandweberParameters,
): Geometry {
  return {
    transducers,
    directions,
    dead,
    maps,
    step,
    spokes: directions,
    rings: rings === 'auto' ? Math.round(directions / Math.PI) : rings,
  };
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
