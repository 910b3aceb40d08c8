import { type RunOptions, stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { referTo, sharedFloats } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { IterationWatcher } from '../../model/iteration';
import { indicesOf } from '../../model/range';
import type { Scan } from '../../model/scan';
import type { Output } from '../instrument';
import { exitCosine } from '../shared/flow-ring/ring';
import type { BentData } from './bent-data';
import { askToStop, type Board, createBoard, postedMisfits } from './board';
import { type Descent, iterateLandweber } from './landweber';
import { exitLength, type Geometry, traceExits, traceForward } from './operators';
import type { LandweberParameters } from './parameters';
import { imageOfField, nodeCount } from './polar-field';

export interface FlowProblem {
  readonly scan: Scan;
  readonly radius: number;
  readonly data: BentData;
  readonly geometry: Geometry;
  readonly parameters: LandweberParameters;
}

/** The rays are traced once for a scan and a geometry, and kept while the iteration's settings change. */
export async function descend(problem: FlowProblem, work: Work, options: RunOptions, board?: Board): Promise<Descent> {
  const { scan, radius, data, geometry, parameters } = problem;
  const { rings, spokes, directions, step } = geometry;
  const tracedRings = indicesOf({ first: parameters.viscosity === undefined ? 1 : rings, end: rings + 1 });
  const bytes = checkMemory(geometry, work);
  const trace = async () => {
    const exits = tracedRings.map(() => sharedFloats(exitLength * spokes * directions));
    const inputs = tracedRings.map((ring, index) => ({ geometry, ring, exits: exits[index] }));
    await work.pool.map(traceExits, inputs, stepOf(options, 0, 0.5));
    return { exits, forward: await work.pool.run(traceForward, geometry, stepOf(options, 0.5, 0.7)) };
  };
  const isBent = geometry.maps === data.maps;
  const key = [traceExits.name, referTo(scan), radius, tracedRings, step, isBent];
  const traced = await work.cache.remember(key, trace, () => bytes);
  const readings = data.doppler.map((value, ray) =>
    exitCosine(data, Math.floor(ray / directions), ray % directions) > 0 ? value / radius : 0,
  );
  return work.pool.run(
    iterateLandweber,
    { ...parameters, ...traced, geometry, readings, board },
    stepOf(options, 0.7, 1),
  );
}

/** As [2][y][x]. */
export const finalImage = ({ geometry, radius }: FlowProblem, { fields }: Descent, grid: Grid): Float32Array =>
  imageOfField(geometry, fields[fields.length - 1], grid, radius);

const showingMs = 250;

/** Shows the speed as it forms. The watcher may stop it early, so its result is not kept for others. */
export async function runWatched(
  problem: FlowProblem,
  grid: Grid,
  work: Work,
  output: Output,
  watcher: IterationWatcher,
): Promise<string[]> {
  const {
    geometry,
    radius,
    parameters: { iterations },
  } = problem;
  const board = createBoard(iterations, 2 * nodeCount(geometry));
  const pixels = grid.size[0] * grid.size[1];
  const show = () => {
    if (watcher.wantsStop()) askToStop(board);
    const residuals = postedMisfits(board);
    if (residuals.length === 0) return;
    const flow = imageOfField(geometry, board.field, grid, radius);
    const values = flow.slice(0, pixels).map((alongX, pixel) => Math.hypot(alongX, flow[pixels + pixel]));
    watcher.show({ residuals, iterations, grid, values, lengthUnit: 'mm', valueUnit: 'm/s' });
  };
  show();
  const showing = setInterval(show, showingMs);
  const descent = await descend(problem, work, output, board).finally(() => clearInterval(showing));
  show();
  const flow = finalImage(problem, descent, grid);
  for (const layer of [0, 1])
    await output.write({ firstSlice: 0, layer, values: flow.subarray(layer * pixels, (layer + 1) * pixels) });
  return watcher.wantsStop() ? [`It was stopped after step ${descent.fields.length}.`] : [];
}

/** While it is built, A takes about so many bytes for each step of a ray across the whole disc. */
const bytesPerStep = 50;

function checkMemory({ transducers, directions, rings, step }: Geometry, { memoryBytes }: Work): number {
  const bytes = 4 * exitLength * rings * directions ** 2 + (transducers * directions * bytesPerStep) / step;
  if (bytes <= memoryBytes) return bytes;
  throw new InputError(
    `The traced rays need ${Math.ceil(bytes / 2 ** 20)} MB. Allow more memory, lower rings, or raise step.`,
  );
}
