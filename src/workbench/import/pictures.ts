import type { Work } from '../../compute/resources';
import { defineTask, type ScanReference } from '../../compute/task';
import { findImageFaults } from '../../formats/scans/image-faults';
import { sizeOf } from '../../model/grid';
import { wholeRange } from '../../model/range';
import type { Recipe } from '../../model/recipe';
import type { ImageStack, ProjectionScan } from '../../model/scan';
import { type Orientation, orient } from '../../xray/orientation';
import type { Picture } from '../../xray/views/pictures';
import { previewSlice } from '../preview';
import { planReconstruction } from '../reconstruct';

const thumbnailSide = 160;
const sliceSide = 256;
const quickViews = 360;

/** Small pictures of what was found, turned as they will be reconstructed. One that cannot be read is left out. */
export const drawImportThumbnails = defineTask(
  'import.thumbnails',
  async ({ scan: reference, orientation }: { scan: ScanReference; orientation: Orientation }, files) => {
    const scan = await files.openScan(reference);
    if (scan.kind !== 'projections') return [];
    const [views, flats, darks] = [scan.projections, scan.flats, scan.darks].map(
      (stack) => stack && orient(stack, orientation),
    );
    const pictures: Record<string, Promise<Picture> | undefined> = {
      'First view': views && views.rows > 1 ? smallImage(views) : undefined,
      Sinogram: views && smallSinogram(views),
      Flat: flats && smallImage(flats),
      Dark: darks && smallImage(darks),
    };
    const drawn = Object.entries(pictures).map(async ([title, picture]) => {
      const found = await picture?.catch(() => undefined);
      return found ? [{ title, ...found }] : [];
    });
    return (await Promise.all(drawn)).flat();
  },
);

/** The indices of up to `thumbnailSide` even samples. `longest` keeps the shape of an image. */
function samplesOf(length: number, longest = length): number[] {
  const step = Math.max(1, longest / thumbnailSide);
  return Array.from({ length: Math.max(1, Math.floor(length / step)) }, (_, i) => Math.floor(i * step));
}

function pictureOf(lines: readonly Float32Array[], columns: readonly number[]): Picture {
  const values = Float32Array.from(lines.flatMap((line) => columns.map((column) => line[column])));
  return { values, width: columns.length, height: lines.length };
}

async function smallImage(stack: ImageStack): Promise<Picture> {
  const { rows, columns } = stack;
  const values = await stack.read(0, wholeRange(rows));
  const longest = Math.max(rows, columns);
  return pictureOf(
    samplesOf(rows, longest).map((row) => values.subarray(row * columns)),
    samplesOf(columns, longest),
  );
}

async function smallSinogram(stack: ImageStack): Promise<Picture> {
  const middle = { first: stack.rows >> 1, end: (stack.rows >> 1) + 1 };
  const lines: Float32Array[] = [];
  for (const view of samplesOf(stack.count, 2 * stack.count)) lines.push(await stack.read(view, middle));
  return pictureOf(lines, samplesOf(stack.columns));
}

export const checkImportedImages = defineTask('import.faults', async (reference: ScanReference, files) => {
  const scan = await files.openScan(reference);
  return scan.kind === 'projections' ? findImageFaults(scan) : [];
});

export const importTasks = [drawImportThumbnails, checkImportedImages];

/** The slice at a share of the height, through the usual pipeline but from a few hundred binned views. */
export async function quickSlice(scan: ProjectionScan, recipe: Recipe, height: number, work: Work): Promise<Picture> {
  const { count, rows, columns } = scan.projections;
  const bin =
    [8, 4, 2].find((factor) => Math.max(rows, columns) >= factor * sliceSide && Math.min(rows, columns) >= factor) ?? 1;
  const views = `::${Math.max(1, Math.floor(count / quickViews))}`;
  const plan = await planReconstruction(scan, { ...recipe, settings: { ...recipe.settings, bin, views } }, work);
  const [width, , depth] = sizeOf(plan.header.grid);
  return previewSlice(
    plan,
    { slice: Math.round(height * (depth - 1)), coarsening: Math.max(1, Math.floor(width / sliceSide)) },
    work,
  );
}
