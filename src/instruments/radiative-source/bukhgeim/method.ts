// Fujiwara, Sadiq and Tamasan (2023): the source in the hull of an arc, from the angular modes of the light on that arc.
import { z } from 'zod';
import { type RunOptions, stepOf } from '../../../compute/pool';
import type { Work } from '../../../compute/resources';
import { referTo } from '../../../compute/task';
import { indexOfLeast } from '../../../math/minimise';
import { InputError } from '../../../model/errors';
import type { Method, Problem } from '../../instrument';
import { between, count } from '../../shared/control-ranges';
import { bytesIn, solvedPlan } from '../../shared/solved-plan';
import { analyseSource } from '../analysis';
import { type DiscData, readDiscData } from '../disc-data';
import { type DiscSetup, sourceHeader } from '../setup';
import { cellsOf } from './cells';
import type { ChordRule } from './chord';
import { type Descent, descend } from './descent';
import { findModes, type Inverse, modeTasks } from './modes';
import { pictureSource } from './picture';

const parameters = z.strictObject({
  order: z
    .union([z.literal('auto'), z.int().min(0).max(60)])
    .default('auto')
    .meta({
      title: 'Order',
      description:
        'M: the angular modes of the scattering that are undone. Automatically, the one that leaves the least imaginary part',
      accepts: 'auto, or a whole number up to 60',
    }),
  modes: count(6, 256, 64).meta({
    title: 'Modes',
    description: 'S: the angular modes of the light that are used. 30 to 40 suit noisy data',
  }),
  smoothing: between(0, 0.2, 0.02).meta({
    title: 'Smoothing',
    description: 'The deviation of a Gaussian blur, as a share of the radius',
  }),
  cells: count(16, 254, 96).meta({ title: 'Cells', description: 'The work cells across the disc', advanced: true }),
  epsilon: between(0, 1, 0.01).meta({
    title: 'Epsilon',
    description: 'Steadies the equation on the chord',
    advanced: true,
  }),
});

type Parameters = z.infer<typeof parameters>;

const partialView =
  'From an arc the result is only roughly quantitative. Small sources lose about a quarter of their peak, and edges that point at the chord fade and streak.';

function bukhgeimMethod(
  id: string,
  title: string,
  summary: string,
  rule: ChordRule['rule'],
): Method<DiscSetup, Parameters> {
  return {
    id,
    title,
    summary,
    parameters,
    tasks: [...modeTasks, descend, pictureSource],
    async plan(problem, work) {
      const { setup } = problem;
      const { order, smoothing, epsilon } = problem.parameters;
      const data = await readDiscData(problem, work);
      const inverse = poseInverse(problem, data, rule);
      const header = sourceHeader(setup, problem.grid);
      const descents = descender(problem, inverse, work);
      const ladder = triedOrders(inverse);
      const isWild =
        rule === 'ex-log' && epsilon === 0 && 'The ex-log rule gives wild values without epsilon. Set it to 0.01.';
      return solvedPlan(problem, work, {
        id,
        header,
        warnings: [
          ...data.warnings,
          ...(data.hull.isRing ? [] : [partialView, isWild].filter((warning) => warning !== false)),
        ],
        async solve(options) {
          const tried = await descents(order === 'auto' ? ladder : [order], options);
          const best = tried[indexOfLeast(tried.map(({ imaginary }) => imaginary))];
          const picturing = {
            source: best.source,
            cells: inverse.cells,
            hull: data.hull,
            smoothing,
            radius: setup.radius,
            grid: header.grid,
          };
          return {
            values: await work.pool.run(pictureSource, picturing, { signal: options.signal }),
            order: best.order,
          };
        },
        analyse: async (solution, focus, asked) =>
          analyseSource(header, solution, await descents(ladder, asked), focus),
      });
    },
  };
}

export const bukhgeimMethods = [
  bukhgeimMethod(
    'bukhgeim-source',
    'Bukhgeim, cut-off',
    'The source between an arc and its chord, or in a full ring, with no iteration (Fujiwara et al. 2023).',
    'cut-off',
  ),
  bukhgeimMethod(
    'bukhgeim-source-exlog',
    'Bukhgeim, ex-log',
    'The same with the paper’s other rule on the chord, which needs epsilon.',
    'ex-log',
  ),
];

const leastCells = 16;

function poseInverse(
  { setup, parameters: settings }: Problem<DiscSetup, Parameters>,
  data: DiscData,
  rule: ChordRule['rule'],
): Inverse {
  const highest = Math.min(settings.modes, Math.floor(data.radiance.columns / 2) - 1);
  if (settings.order !== 'auto' && settings.order >= highest)
    throw new InputError(
      `order must be below the ${highest} modes that are used. Lower it, or raise modes as far as half the directions.`,
    );
  const cells = cellsOf(data.hull, settings.cells);
  if (cells.inside.length < leastCells)
    throw new InputError(`Only ${cells.inside.length} cells lie between the arc and its chord. Raise cells.`);
  return { data, cells, rule, epsilon: settings.epsilon, anisotropy: setup.anisotropy, modes: highest + 1 };
}

const evenOrders = Array.from({ length: 12 }, (_, index) => 2 * index + 2);

const triedOrders = ({ modes }: Inverse) => evenOrders.filter((order) => order < modes - 3);

/** The share of the work that finding the modes takes. */
const modeShare = 0.4;

/** Gives the function that descends from some orders. The modes are found once, and the last descents are remembered. */
function descender(
  { scan, setup, parameters: settings }: Problem<DiscSetup, Parameters>,
  inverse: Inverse,
  { cache, pool }: Work,
) {
  const key = ['bukhgeim', referTo(scan), setup, inverse.rule, inverse.epsilon, inverse.modes, settings.cells];
  const compute = async (orders: readonly number[], options: RunOptions): Promise<Descent[]> => {
    const modes = await cache.share(
      key,
      stepOf(options, 0, modeShare),
      (own) => findModes(inverse, pool, own),
      bytesIn,
    );
    const shares = Math.min(pool.threads, orders.length);
    const inputs = Array.from({ length: shares }, (_, share) => ({
      inverse,
      modes,
      orders: orders.filter((_order, index) => index % shares === share),
    }));
    return (await pool.map(descend, inputs, stepOf(options, modeShare, 1))).flat().sort((a, b) => a.order - b.order);
  };
  return (orders: readonly number[], options: RunOptions) =>
    cache.share([key, orders], options, (own) => compute(orders, own), bytesIn);
}
