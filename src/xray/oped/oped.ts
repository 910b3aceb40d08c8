import { type BackprojectionSpace, backprojectionScratchBytes, tilesOf } from '../../compute/backprojector';
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { sharedFloats } from '../../compute/task';
import { clamp, roundTo } from '../../math/scalar';
import { type Grid, positionAt } from '../../model/grid';
import { indicesOf, lengthOf, type Range, splitRange, wholeRange } from '../../model/range';
import type { Slab } from '../../model/volume';
import { secondsPerUpdate } from '../fbp/estimate';
import { seenSlices, spaceOf } from '../fbp/layout';
import { kernelCost } from '../fbp/summation';
import { backprojectTiles } from '../fbp/tasks';
import { rowOfHeight } from '../geometry';
import { gentleAveraging, levelDetector, scanRowsFor } from '../native/layout';
import { sliceTooLarge } from '../slabs/slab-plan';
import { correctionBytes, readingBytes } from '../views/correction';
import { finishingBytes, type PreparedViews, sinogramBytes, ViewSupply, viewRanges } from '../views/view-supply';
import { raysOf } from './rays';
import { tableLength, tableSteps } from './series';
import type { OpedSettings } from './settings';
import { type ExpansionSurvey, expandViews, readSinograms, sumSeries, surveySeries, tabulateViews } from './tasks';

/** Their sinograms are read together, so that the views are opened less often. */
const mostSlicesAtOnce = 16;
const largestBatchBytes = 2 ** 27;
/** The rough share of the time that reading takes, and then the sine transforms, for the progress bar. */
const [readingShare, expandingShare] = [0.05, 0.3];
const floatBytes = Float32Array.BYTES_PER_ELEMENT;

type Job = ReturnType<typeof jobOf>;

function jobOf(views: PreparedViews, settings: OpedSettings, grid: Grid, { memoryBytes, pool }: Work) {
  const scanned = views.geometry;
  const [across, down] = gentleAveraging(scanned, grid);
  const level = levelDetector(scanned, [scanned.nodes ? 1 : across, scanned.source ? 1 : down]);
  const { geometry } = level;
  const rays = raysOf(geometry, settings);
  const expansion = {
    rays,
    terms: Math.min(rays.n, (settings.degree ?? rays.n) + 1),
    oversampling: settings.oversampling,
  };
  const space: BackprojectionSpace = {
    ...spaceOf(geometry, grid, rays.radius),
    kernel: 'addSlice',
    inverseSourceDistance: 0,
    columnsPerLength: tableSteps(rays) / (2 * rays.radius),
  };
  const isExact = settings.variant === 'exact';
  const rowLength = isExact ? 2 * expansion.terms : tableLength(rays);

  const placeOf = (slice: number) => {
    const height = geometry.source || grid.size.length < 3 ? geometry.startZ : positionAt(grid, 2, slice);
    return clamp(roundTo(rowOfHeight(geometry, height), 6), 0, geometry.rows - 1);
  };
  const rowsOf = ({ first, end }: Range): Range => ({
    first: Math.floor(placeOf(first)),
    end: Math.ceil(placeOf(end - 1)) + 1,
  });
  const seen = seenSlices(scanned, grid);
  const thickness = clamp(
    Math.floor(memoryBytes / 4 / sinogramBytes(geometry)),
    1,
    Math.min(space.size[2], mostSlicesAtOnce),
  );
  const slabs = splitRange(seen, thickness);
  const mostRows = Math.max(0, ...slabs.map((slab) => lengthOf(scanRowsFor(level, rowsOf(slab)))));
  const threadBytes =
    readingBytes(views, mostRows) + finishingBytes(views) + backprojectionScratchBytes(space, 1, rowLength, 1);
  const otherBytes =
    correctionBytes(views.correction) +
    thickness * sinogramBytes(geometry) +
    space.size[0] * space.size[1] * floatBytes +
    pool.threads * threadBytes;
  const room = Math.min(memoryBytes - otherBytes, largestBatchBytes);
  const batchViews = Math.min(rays.angles.length, Math.floor(room / (rowLength * floatBytes)));
  if (batchViews < 1) throw sliceTooLarge(space.size, otherBytes + rowLength * floatBytes, memoryBytes);
  const bytes = otherBytes + batchViews * rowLength * floatBytes;
  return {
    level,
    expansion,
    space,
    isExact,
    rowLength,
    placeOf,
    rowsOf,
    seen,
    thickness,
    slabs,
    mostRows,
    batchViews,
    bytes,
  };
}

/** The orthogonal polynomial expansion on the disc of Xu and Tischenko, slice by slice. It gives the warnings of reading the views. */
export async function expandOnDisc(
  views: PreparedViews,
  settings: OpedSettings,
  grid: Grid,
  write: (slab: Slab) => Promise<void>,
  work: Work,
): Promise<string[]> {
  const job = jobOf(views, settings, grid, work);
  const { level, slabs } = job;
  const [width, height, depth] = job.space.size;
  const sinogramLength = sinogramBytes(level.geometry) / floatBytes;
  const [image, sinograms, batch] = [
    width * height,
    job.thickness * sinogramLength,
    job.batchViews * job.rowLength,
  ].map(sharedFloats);
  const supply = new ViewSupply(views, { mostRows: job.mostRows, remember: depth === 1 }, work);
  const writeZeros = async (slices: Range) => {
    for (const firstSlice of indicesOf(slices)) await write({ firstSlice, values: image.fill(0) });
  };

  try {
    await writeZeros({ first: 0, end: slabs[0]?.first ?? depth });
    for (const [index, slices] of slabs.entries()) {
      const progress = stepOf(work, index / slabs.length, (index + 1) / slabs.length);
      await readSlices(job, slices, supply, sinograms, { ...work, ...stepOf(progress, 0, readingShare) });
      const count = lengthOf(slices);
      for (let slice = 0; slice < count; slice++) {
        const step = stepOf(stepOf(progress, readingShare, 1), slice / count, (slice + 1) / count);
        await computeSlice(job, sinograms.subarray(slice * sinogramLength), image.fill(0), batch, { ...work, ...step });
        await write({ firstSlice: slices.first + slice, values: image });
      }
    }
    await writeZeros({ first: slabs.at(-1)?.end ?? depth, end: depth });
  } finally {
    await supply.close();
  }
  return supply.warnings();
}

async function readSlices(
  { level, rowsOf, placeOf }: Job,
  slices: Range,
  supply: ViewSupply,
  sinograms: Float32Array,
  work: Work,
): Promise<void> {
  const [rows, places] = [rowsOf(slices), indicesOf(slices).map(placeOf)];
  const source = await supply.provide(scanRowsFor(level, rows), work);
  const inputs = viewRanges(level.geometry.angles.length, work).map((views) => ({
    source,
    level,
    places,
    rows,
    views,
    sinograms,
  }));
  supply.countRepairs(await work.pool.map(readSinograms, inputs, { signal: work.signal }));
}

/** What the expansion of one slice starts from. */
export async function surveyExpansion(
  views: PreparedViews,
  settings: OpedSettings,
  slice: Grid,
  work: Work,
): Promise<ExpansionSurvey> {
  const job = jobOf(views, settings, slice, work);
  const { geometry } = job.level;
  const sinogram = sharedFloats(geometry.angles.length * geometry.columns);
  const supply = new ViewSupply(
    views,
    { mostRows: lengthOf(scanRowsFor(job.level, job.rowsOf(wholeRange(1)))), remember: true },
    work,
  );
  try {
    await readSlices(job, wholeRange(1), supply, sinogram, work);
  } finally {
    await supply.close();
  }
  return work.pool.run(
    surveySeries,
    { rays: job.expansion.rays, sinogram, width: geometry.columns },
    { signal: work.signal },
  );
}

async function computeSlice(
  job: Job,
  sinogram: Float32Array,
  image: Float32Array,
  buffer: Float32Array,
  work: Work,
): Promise<void> {
  const { expansion, space, rowLength } = job;
  const { pool } = work;
  const count = expansion.rays.angles.length;
  for (const batch of splitRange(wholeRange(count), job.batchViews)) {
    const progress = stepOf(work, batch.first / count, batch.end / count);
    const inputs = splitRange(batch, Math.ceil(lengthOf(batch) / pool.threads)).map((views) => {
      const target = buffer.subarray((views.first - batch.first) * rowLength);
      return { expansion, sinogram, width: job.level.geometry.columns, views, target };
    });
    await pool.map(
      job.isExact ? expandViews : tabulateViews,
      inputs,
      stepOf(progress, 0, job.isExact ? 0 : expandingShare),
    );

    const angles = expansion.rays.angles.slice(batch.first, batch.end);
    if (job.isExact) {
      const parts = splitRange(wholeRange(space.size[1]), 4).map((rows) => ({
        space,
        angles,
        series: buffer,
        terms: expansion.terms,
        rows,
        image,
      }));
      await pool.map(sumSeries, parts, progress);
    } else {
      const poses = Float32Array.from(
        angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle), (rowLength - 1) / 2, 0]),
      );
      const views = { values: buffer, poses, columns: rowLength, lines: wholeRange(1) };
      const slab = { values: image, slices: wholeRange(1), isEmpty: batch.first === 0 };
      const parts = tilesOf(space).map((tile) => ({ space, views, tiles: [tile], slab }));
      await pool.map(backprojectTiles, parts, stepOf(progress, expandingShare, 1));
    }
  }
}

/** The time of one node's sine transforms, in updates of the cone kernel. One term of the exact sum takes about one. */
const updatesPerNode = 1500;

export async function estimateOped(views: PreparedViews, settings: OpedSettings, grid: Grid, work: Work) {
  const { expansion, space, seen, isExact, bytes } = jobOf(views, settings, grid, work);
  const { rays, terms, oversampling } = expansion;
  const perUpdate = await secondsPerUpdate(work);
  const pixels = Math.min(
    space.size[0] * space.size[1],
    (Math.PI * rays.radius ** 2) / (grid.spacing[0] * grid.spacing[1]),
  );
  const perView = pixels * (isExact ? terms : kernelCost.addSlice) + rays.n * oversampling * updatesPerNode;
  return {
    seconds: (Math.max(0, lengthOf(seen)) * rays.angles.length * perView * perUpdate) / work.pool.threads,
    memoryBytes: bytes,
  };
}
