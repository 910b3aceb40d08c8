import { type Block, copyOverlap } from '../../analysis/blocks';
import { fscTask } from '../../analysis/fsc';
import type { Answer } from '../../analysis/measurement';
import { clamp, perAxis, product } from '../../analysis/vectors';
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { openScan } from '../../formats/open-scan';
import { poseProblem } from '../../instruments/problem';
import { asInputError, InputError } from '../../model/errors';
import { sizeOf, spacingOf, type Triple, withSlices } from '../../model/grid';
import type { Recipe } from '../../model/recipe';
import type { Scan } from '../../model/scan';
import type { Box, Provenance, Volume } from '../../model/volume';
import { planReconstruction } from '../reconstruct';
import { readInspection } from './inspection-file';

/** The widest box that is compared: a cube, or a square in a volume with few slices. */
const widest = { thick: 128, thin: 512 };

/** Reconstructs the odd and the even views again in a box around a voxel, and correlates the two. */
export async function measureResolution(
  volume: Volume,
  around: Triple | undefined,
  layer: number,
  work: Work,
): Promise<Answer> {
  const { provenance, lengthUnit } = volume.header;
  if (!provenance) throw new InputError(`${volume.path} does not record its scan, and FSC needs the scan's views.`);
  const scan = await openSource(provenance);
  const { recorded = volume.header, processing } = await readInspection(volume.path);
  const [columns, rows] = sizeOf(recorded.grid);
  const box = boxAround(sizeOf(recorded.grid), around);
  const grid = withSlices(recorded.grid, { first: box.start[2], end: box.start[2] + box.size[2] });
  const halves: Float32Array[] = [];
  for (const [index, recipe] of halfRecipes(scan, provenance).entries()) {
    const half: Block = { ...box, values: sharedFloats(product(box.size)) };
    const plan = await planReconstruction(scan, recipe, work);
    await plan.run(grid, {
      ...stepOf(work, 0.47 * index, 0.47 * (index + 1)),
      async write({ firstSlice, values, layer: written = 0 }) {
        const size: Triple = [columns, rows, values.length / (columns * rows)];
        if (written === layer) copyOverlap({ start: [0, 0, box.start[2] + firstSlice], size, values }, half);
      },
    });
    halves.push(half.values);
  }
  const input = { halves, size: box.size, spacing: spacingOf(volume.header.grid), lengthUnit };
  const answer = await work.pool.run(fscTask, input, stepOf(work, 0.94, 1));
  const caveats = processing.length > 0 ? ['This is the resolution before denoising.'] : [];
  return { ...answer, warnings: [...answer.warnings, ...caveats] };
}

async function openSource({ source }: Provenance): Promise<Scan> {
  try {
    return await openScan(source);
  } catch (error) {
    const fault = asInputError(error);
    throw fault ? new InputError(`FSC needs the scan that this result came from. ${fault.message}`) : error;
  }
}

function boxAround(volumeSize: Triple, around = perAxis((axis) => (volumeSize[axis] - 1) / 2)): Box {
  const most = volumeSize[2] >= 32 ? widest.thick : widest.thin;
  const size = perAxis((axis) => 2 ** Math.floor(Math.log2(Math.min(volumeSize[axis], most))));
  if (Math.min(size[0], size[1]) < 16) throw new InputError('FSC needs slices of at least 16 × 16 voxels.');
  const start = perAxis((axis) =>
    clamp(Math.round(around[axis] - (size[axis] - 1) / 2), 0, volumeSize[axis] - size[axis]),
  );
  return { start, size };
}

/** The recipe for every other view, twice. What was found automatically is fixed, so that both halves share it. */
function halfRecipes(scan: Scan, { recipe, found }: Provenance): Recipe[] {
  const { method, problem } = poseProblem(scan, recipe);
  const takes = (name: string) => Object.hasOwn(method.parameters.shape, name);
  if (!takes('views'))
    throw new InputError(`FSC needs odd and even views, which the method ${method.id} does not have.`);
  const { views = '::' } = problem.parameters as { views?: string };
  const [first, end, step] = views.split(':');
  const stride = Number(step || 1);
  const settled = Object.fromEntries(Object.entries(found).filter(([name]) => takes(name)));
  return [0, 1].map((half) => ({
    ...recipe,
    settings: { ...recipe.settings, ...settled, views: `${Number(first) + half * stride}:${end}:${2 * stride}` },
  }));
}
