import { stepOf } from '../compute/pool';
import type { Work } from '../compute/resources';
import type { CreateVolume } from '../formats/create-volume';
import { createZarrVolume } from '../formats/zarr/writer';
import type { Occasion, Plan } from '../instruments/instrument';
import { poseProblem } from '../instruments/problem';
import { InputError } from '../model/errors';
import { type Grid, sizeOf, withSlices } from '../model/grid';
import type { Range } from '../model/range';
import type { Recipe } from '../model/recipe';
import type { Scan } from '../model/scan';
import { version } from '../model/version';
import { layerCount, type Provenance, type VolumeHeader } from '../model/volume';
import { Checkpoint } from './output/checkpoint';
import { checkUnchanged, filesOf, stampOf } from './output/source-stamp';
import { planStack } from './stitch';

/** A plan whose header records how the result is made, and whose warnings include the scan's. */
export interface Reconstruction extends Plan {
  readonly header: VolumeHeader & { readonly provenance: Provenance };
  /** The scan's files, which must not change during a run. */
  readonly files: readonly string[];
}

/** Checks a recipe against a scan, and settles what is automatic. Previews and full runs both start here. */
export async function planReconstruction(scan: Scan, recipe: Recipe, work: Work): Promise<Reconstruction> {
  const { method, problem } = poseProblem(scan, recipe);
  const quietly = { ...work, onProgress: undefined };
  const plan = await (recipe.settings.stitch === true
    ? planStack(scan, recipe, quietly)
    : method.plan(problem, quietly));
  const warnings = [...scan.warnings, ...plan.warnings];
  if (work.device === 'gpu' && !method.usesGpu) warnings.push(`${method.id} has no GPU path, and runs on the CPU.`);
  const provenance = {
    version,
    source: scan.source,
    recipe: { ...recipe, method: method.id },
    found: plan.found,
    warnings,
  };
  return { ...plan, header: { ...plan.header, provenance }, warnings, files: filesOf(scan) };
}

export interface Destination {
  readonly path: string;
  /** OME-Zarr if absent. */
  readonly create?: CreateVolume;
  /** Only these slices of the plan's grid. */
  readonly slices?: Range;
  /** For an OME-Zarr: keeps a checkpoint, and goes on from one that is there. It hears how many slices that spared. */
  onResume?(storedSlices: number): void;
}

/** Runs a plan into a volume on disk, and gives the header that it was finished with. */
export async function reconstruct(
  plan: Reconstruction,
  destination: Destination,
  work: Work & Pick<Occasion, 'watcher'>,
): Promise<Reconstruction['header']> {
  const { path, create = createZarrVolume, slices, onResume } = destination;
  const grid = gridFor(plan, slices);
  const begun = { ...plan.header, grid };
  const stamp = await stampOf(plan.files);
  const checkpoint = onResume && layerCount(begun) === 1 ? await Checkpoint.open(path, begun, stamp) : undefined;
  const writer = await create(path, begun, work);
  await checkpoint?.verify(writer);
  const rest = { first: checkpoint?.end ?? 0, end: sizeOf(grid)[2] };
  if (rest.first > 0) onResume?.(rest.first);
  const warnings = await plan.run(grid, {
    ...stepOf(work, rest.first / rest.end, 1),
    watcher: work.watcher,
    slices: rest,
    async write(slab) {
      await writer.write(slab);
      await checkpoint?.add(slab);
    },
  });
  await checkUnchanged(stamp);
  const header = { ...begun, provenance: { ...begun.provenance, warnings: [...plan.warnings, ...warnings] } };
  await writer.finish(header);
  await checkpoint?.remove();
  return header;
}

/** The plan's grid, or only some of its slices. */
export function gridFor({ header: { grid } }: Plan, slices?: Range): Grid {
  if (!slices) return grid;
  const count = sizeOf(grid)[2];
  const end = slices.end === Number.POSITIVE_INFINITY ? count : slices.end;
  if (slices.first < end && end <= count) return withSlices(grid, { first: slices.first, end });
  throw new InputError(`There are no slices ${slices.first}:${end}. This result has the slices 0:${count}.`);
}
