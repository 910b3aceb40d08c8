import type { Work } from '../compute/resources';
import { referTo } from '../compute/task';
import { openScan } from '../formats/open-scan';
import type { Cost, Plan } from '../instruments/instrument';
import { poseProblem } from '../instruments/problem';
import { prepareXrayScan } from '../instruments/xray/pose';
import { InputError } from '../model/errors';
import { type Grid, spacingOf, type Triple } from '../model/grid';
import { groupOf, type Recipe } from '../model/recipe';
import type { Scan } from '../model/scan';
import { completeGrid, fieldOfView } from '../xray/field-of-view';
import { handover, measureOffset, type PlacedPart, runStack } from '../xray/stack';

interface PlannedPart extends PlacedPart {
  readonly plan: Plan;
  /** Counted from 1, in the export's order. */
  readonly number: number;
}

/** The parts get this share of the memory, and the slices that fade from one into the next get the rest. */
const partMemoryShare = 0.6;

/** One plan for all parts of a stacked scan. It starts from their stated heights, and refines those on the overlaps. */
export async function planStack(scan: Scan, recipe: Recipe, work: Work): Promise<Plan> {
  const parts = await planParts(scan, recipe, { ...work, memoryBytes: partMemoryShare * work.memoryBytes });
  const warnings = sharedWarnings(parts);
  const voxel = spacingOf(completeGrid({}, parts[0].geometry));
  for (let index = 1; index < parts.length; index++) {
    const lower = parts[index - 1];
    const upper = { ...parts[index], shift: lower.shift };
    const { low, high } = handover(lower, upper);
    const key = ['stack offset', referTo(scan), lower.geometry, upper.geometry];
    const { offset } = await work.cache.remember(key, async () => ({
      offset: await measureOffset(lower, upper, voxel, work),
    }));
    if (offset) parts[index] = { ...upper, shift: sumOf(lower.shift, offset) };
    else {
      parts[index] = upper;
      const fault = high < low ? 'have a gap between them, which is left empty' : 'overlap too little to be matched';
      warnings.push(`Parts ${lower.number} and ${upper.number} ${fault}. They lie at their stated heights.`);
    }
  }

  const [lowest, highest] = [parts[0], parts[parts.length - 1]];
  const field = { ...fieldOfView(lowest.geometry), top: fieldOfView(highest.geometry).top - highest.shift[2] };
  const grid = completeGrid(poseProblem(scan, recipe).problem.grid, lowest.geometry, field);
  if (grid.size.length < 3) throw new InputError('stitch needs a grid with z. Give grid.size three entries.');
  const found = parts.map(({ number, shift, plan }) => ({
    part: number,
    shift: shift.map((length) => Number(length.toPrecision(4))),
    ...plan.found,
  }));
  const fading = { ...work, memoryBytes: work.memoryBytes - partMemoryShare * work.memoryBytes };
  return {
    header: { ...lowest.plan.header, grid },
    found: { parts: found },
    warnings,
    run: (wanted, { write, ...options }) => runStack(parts, wanted, write, { ...fading, ...options }),
    async estimate(wanted: Grid, options) {
      const costs: (Cost | undefined)[] = [];
      for (const { plan } of parts) costs.push(await plan.estimate?.(wanted, options));
      return {
        seconds: costs.reduce((sum, cost) => sum + (cost?.seconds ?? 0), 0),
        memoryBytes: Math.max(...costs.map((cost) => cost?.memoryBytes ?? 0)) / partMemoryShare,
      };
    },
  };
}

const sumOf = (a: Triple, b: Triple): Triple => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

/** Each part with its own alignment and corrections, from the lowest up. */
async function planParts(scan: Scan, recipe: Recipe, work: Work): Promise<PlannedPart[]> {
  if (scan.kind !== 'projections' || !scan.parts)
    throw new InputError(`stitch does not apply: ${scan.source.path} is not a stacked scan.`);
  if ('startZ' in groupOf(recipe.settings, 'setup'))
    throw new InputError('setup.startZ does not apply with stitch, as each part has its own height.');
  const { stitch: _stitch, grid: _grid, ...settings } = recipe.settings;
  const parts: PlannedPart[] = [];
  for (const [index, source] of scan.parts.entries()) {
    const part = await work.cache.remember(['part', referTo(scan), index], () => openScan(source));
    const { method, problem } = poseProblem(part, { ...recipe, settings });
    const plan = await method.plan({ ...problem, grid: {} }, work);
    const { geometry } = await prepareXrayScan(part, { ...recipe, settings }, work);
    parts.push({ plan, geometry, run: plan.run, shift: [0, 0, 0], number: index + 1 });
  }
  if (new Set(parts.map((part) => part.geometry.startZ)).size < parts.length) {
    throw new InputError(
      `Parts of ${scan.source.path} state the same height, or none. List them with their heights in a stack.json.`,
    );
  }
  return parts.sort((a, b) => a.geometry.startZ - b.geometry.startZ);
}

/** A warning that all parts raise is given once. */
function sharedWarnings(parts: readonly PlannedPart[]): string[] {
  const isCommon = (warning: string) => parts.every((part) => part.plan.warnings.includes(warning));
  const all = parts.flatMap(({ plan, number }) =>
    plan.warnings.map((warning) => (isCommon(warning) ? warning : `Part ${number}: ${warning}`)),
  );
  return [...new Set(all)];
}
