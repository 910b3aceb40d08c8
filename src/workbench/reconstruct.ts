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
import type { Provenance, VolumeHeader } from '../model/volume';
import { planStack } from './stitch';

/** A plan whose header records how the result is made, and whose warnings include the scan's. */
export interface Reconstruction extends Plan {
  readonly header: VolumeHeader & { readonly provenance: Provenance };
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
  return { ...plan, header: { ...plan.header, provenance }, warnings };
}

export interface Destination {
  readonly path: string;
  /** OME-Zarr if absent. */
  readonly create?: CreateVolume;
  /** Only these slices of the plan's grid. */
  readonly slices?: Range;
}

/** Runs a plan into a volume on disk, and gives the header that it was finished with. */
export async function reconstruct(
  plan: Reconstruction,
  destination: Destination,
  work: Work & Pick<Occasion, 'watcher'>,
): Promise<Reconstruction['header']> {
  const { path, create = createZarrVolume, slices } = destination;
  const grid = slices ? restrict(plan.header.grid, slices) : plan.header.grid;
  const writer = await create(path, { ...plan.header, grid }, work);
  const warnings = await plan.run(grid, {
    signal: work.signal,
    onProgress: work.onProgress,
    watcher: work.watcher,
    write: (slab) => writer.write(slab),
  });
  const provenance = { ...plan.header.provenance, warnings: [...plan.warnings, ...warnings] };
  const header = { ...plan.header, grid, provenance };
  await writer.finish(header);
  return header;
}

function restrict(grid: Grid, slices: Range): Grid {
  const count = sizeOf(grid)[2];
  const end = slices.end === Number.POSITIVE_INFINITY ? count : slices.end;
  if (slices.first < end && end <= count) return withSlices(grid, { first: slices.first, end });
  throw new InputError(`There are no slices ${slices.first}:${end}. This result has the slices 0:${count}.`);
}
