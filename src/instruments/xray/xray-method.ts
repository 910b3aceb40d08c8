import type { z } from 'zod';
import type { Work } from '../../compute/resources';
import { type AnyTask, toShared } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { SolverWatcher } from '../../model/iteration';
import { groupOf } from '../../model/recipe';
import type { Slab, VolumeHeader } from '../../model/volume';
import { type HounsfieldScale, toHounsfield } from '../../xray/hounsfield';
import type { XrayProblem } from '../../xray/prepare/correct-views';
import { type PreparedScan, prepareScan } from '../../xray/prepare/prepare';
import type { PipelineSettings } from '../../xray/settings';
import { hasScale, type XraySetup } from '../../xray/setup';
import { pipelineTasks } from '../../xray/tasks';
import type { Cost, Method, Occasion, Plan, Problem } from '../instrument';
import type { Analysis } from '../raw-data';
import { type Showing, showingOf } from './analysis/showing';

/** What is particular to one X-ray method, given the prepared scan. */
export interface XrayPlan {
  /** The given grid, completed. */
  readonly grid: Grid;
  readonly exactRegion?: VolumeHeader['exactRegion'];
  readonly outlines?: VolumeHeader['outlines'];
  readonly warnings: readonly string[];
  readonly partsSlices?: boolean;
  /** Writes attenuation, slab by slab. */
  run(
    grid: Grid,
    write: (slab: Slab) => Promise<void>,
    work: Work,
    occasion: Pick<Occasion, 'isPreview' | 'slices'> & { readonly watcher?: SolverWatcher },
  ): Promise<readonly string[]>;
  estimate?(grid: Grid, work: Work): Promise<Cost>;
  analyse?(showing: Showing): Promise<Analysis>;
}

interface XrayMethod<Parameters> extends Pick<Method<XraySetup>, 'id' | 'title' | 'summary' | 'objection' | 'usesGpu'> {
  /** `pipelineSettingsSchema`, extended. */
  readonly parameters: z.ZodObject & z.ZodType<Parameters>;
  /** It can take columns that lie at `setup.nodes`. */
  readonly takesNodes?: boolean;
  /** Its own, beyond the pipeline's. */
  readonly tasks?: readonly AnyTask[];
  plan(prepared: PreparedScan, problem: Problem<XraySetup, Parameters>, work: Work): XrayPlan | Promise<XrayPlan>;
}

/** Puts the shared pipeline around a method: alignment and corrections before it, and Hounsfield units after. */
export function defineXrayMethod<Parameters extends PipelineSettings>(
  method: XrayMethod<Parameters>,
): Method<XraySetup, Parameters> {
  async function plan(problem: Problem<XraySetup, Parameters>, work: Work): Promise<Plan> {
    const scale = hounsfieldScale(problem.parameters);
    const prepared = await prepareScan(xrayProblemOf(problem), work);
    const own = await method.plan(prepared, problem, work);
    const { estimate, analyse, exactRegion, outlines } = own;
    const lengthUnit = hasScale(problem.setup) ? 'mm' : 'pixel';
    const units = { length: lengthUnit, value: scale ? 'HU' : `1/${lengthUnit}` };
    const key = [method.id, problem.parameters];
    return {
      header: {
        grid: own.grid,
        lengthUnit,
        quantity: 'Attenuation',
        valueUnit: units.value,
        ...(exactRegion && { exactRegion }),
        ...(outlines && { outlines }),
      },
      partsSlices: own.partsSlices,
      found: prepared.found,
      warnings: [...prepared.warnings, ...own.warnings],
      estimate: estimate && ((grid, options) => estimate(grid, { ...work, ...options })),
      analyse: analyse && ((focus, asked) => analyse(showingOf({ ...own, prepared, key, units, scale }, focus, asked))),
      run(grid, { write, isPreview, watcher, slices, ...options }) {
        const writeScaled = async (slab: Slab) => {
          if (!scale) return write(slab);
          const values = toShared(slab.values);
          await work.pool.run(toHounsfield, { values, ...scale }, { signal: options.signal });
          return write({ ...slab, values });
        };
        const withUnits: SolverWatcher | undefined = watcher && {
          ...watcher,
          show: (iteration) => watcher.show({ ...iteration, lengthUnit, valueUnit: `1/${lengthUnit}` }),
        };
        return own.run(grid, writeScaled, { ...work, ...options }, { isPreview, slices, watcher: withUnits });
      },
    };
  }
  const objection: Method<XraySetup>['objection'] = (setup, scan) =>
    setup.nodes && !method.takesNodes ? 'its columns lie at Chebyshev nodes.' : method.objection?.(setup, scan);
  return { ...method, objection, tasks: [...pipelineTasks, ...(method.tasks ?? [])], plan };
}

/** Refuses the settings that would have no effect on this scan. */
export function xrayProblemOf({ scan, setup, parameters, given }: Problem<XraySetup, PipelineSettings>): XrayProblem {
  if (scan.kind !== 'projections') throw new InputError(`${scan.source.path} holds no projections.`);
  const refuse = (key: string, reason: string) => {
    throw new InputError(`${key} does not apply: ${reason}. Leave it out.`);
  };
  const givenSetup = groupOf(given, 'setup');
  if (typeof given.air === 'number' && (scan.flats || scan.flatsAfter)) refuse('air', 'the scan has flats');
  if (typeof given.air === 'number' && setup.values === 'lineIntegrals') refuse('air', 'the scan holds line integrals');
  for (const key of ['sourceToAxis', 'sourceToDetector']) {
    if (setup.beam === 'parallel' && key in givenSetup) refuse(`setup.${key}`, 'setup.beam is parallel');
  }
  if (setup.beam !== 'parallel' && 'axisToDetector' in givenSetup)
    refuse('setup.axisToDetector', 'the source distances fix it');
  if (parameters.airAttenuation !== undefined && parameters.water === undefined)
    refuse('airAttenuation', 'water is not set');
  const statesCentre =
    parameters.centre !== undefined || 'offset' in scan.setup || 'offset' in givenSetup || setup.nodes;
  return { scan, setup, settings: statesCentre ? parameters : { ...parameters, centre: 'auto' } };
}

function hounsfieldScale({ water, airAttenuation: air = 0 }: PipelineSettings): HounsfieldScale | undefined {
  if (water === undefined) return undefined;
  if (water > air) return { water, air };
  throw new InputError(`water (${water}) must be above airAttenuation (${air}). Check that the two are not swapped.`);
}
