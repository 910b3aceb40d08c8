import { nextPowerOfTwo } from '../math/fft';
import { kaiserBessel, kaiserBesselTransform } from '../math/kaiser-bessel';
import { lengthOf, overlapOf, type Range, splitRange, wholeRange } from '../model/range';
import {
  type BackprojectionSpace,
  cornersOf,
  type FilteredViews,
  isOutside,
  poseLength,
  type SlabSums,
  type Tile,
} from './backprojector';
import { lazyKernelModule } from './kernel-module';
import { fillTwiddles, reverseBits } from './line-filter';

interface Kernels {
  transform(data: number, count: number, twiddles: number): void;
  gather(run: number, from: number, strideBytes: number, count: number, factors: number): void;
  spread(
    cells: number,
    side: number,
    rowBytes: number,
    spectrum: number,
    terms: number,
    reach: number,
    table: number,
    stepX: number,
    stepY: number,
    turn: number,
    scale: number,
  ): void;
  addRun(to: number, from: number, bytes: number): void;
}

const kernelModule = lazyKernelModule<Kernels>('gridding');

/** One element of a transform holds a float for each of so many slices. */
export const slicesPerElement = 8;
const elementBytes = 4 * slicesPerElement;
const gridWindow = { width: 4, shape: 9 };
const tableSteps = 256;
/** Cells beyond the grid's side, which take what the window spreads over its edge. */
const guard = gridWindow.width - 1;
/** The columns beside a tile's shadow over which a view fades to zero. */
const fadeColumns = 24;
/**
 * In cycles per column. Linear interpolation, which `fbp` uses, repeats a view's spectrum and multiplies it by sinc².
 * Keeping that up to its first zero gives the same sharpness and noise, and a sample then reaches only its neighbours.
 */
const highestFrequency = 1;

/** Up to eight slices of a tile. */
export interface Brick extends Tile {
  readonly slices: Range;
}

/** The side of the grid of cells, which is at least twice that of a tile. Beyond 1024 it would leave the cache. */
export function cellsFor({ size }: BackprojectionSpace): number {
  return Math.min(1024, Math.max(64, nextPowerOfTwo(Math.max(size[0], size[1]))));
}

export function fourierTilesOf(space: BackprojectionSpace): Tile[] {
  const [columns, rows] = [0, 1].map((axis) => {
    const length = space.size[axis];
    return splitRange(wholeRange(length), Math.ceil(length / Math.ceil((2 * length) / cellsFor(space))));
  });
  const tiles = rows.flatMap((part) => columns.map((columnPart) => ({ columns: columnPart, rows: part })));
  return tiles.filter((tile) => !isOutside(cornersOf(space, tile), space.radius));
}

/** The length of the transform that holds the widest shadow of a tile, and its fading ends. */
function spectrumLengthFor(space: BackprojectionSpace): number {
  const diagonal = (cellsFor(space) / 2) * Math.hypot(...space.perColumn, ...space.perRow);
  return nextPowerOfTwo(diagonal * space.columnsPerLength + 2 * fadeColumns + 4);
}

function lengthsFor(space: BackprojectionSpace, lines: number) {
  const [side, length] = [cellsFor(space), spectrumLengthFor(space)];
  return {
    cells: (side + guard) ** 2 * slicesPerElement,
    columns: length * lines + slicesPerElement,
    spectrum: length * slicesPerElement,
    spectrumTwiddles: 2 * length,
    fade: length,
    terms: 2 * (2 * Math.floor(highestFrequency * length) + 1),
    table: (tableSteps + 1) * gridWindow.width,
    row: side * slicesPerElement,
    rowTwiddles: 2 * side,
    ones: side,
  };
}

type Arrays = Record<keyof ReturnType<typeof lengthsFor>, Float32Array>;

export function fourierScratchBytes(space: BackprojectionSpace, lines: number): number {
  return 4 * Object.values(lengthsFor(space, lines)).reduce((sum, length) => sum + length);
}

/**
 * Adds parallel views to up to eight slices of a tile, by gridding (O'Sullivan 1985).
 *
 * By the Fourier slice theorem, the spectrum of the part of a view that shades the tile lies on a line through the
 * origin of the tile's spectrum. It is spread onto a periodic grid of cells, as [x][y], which is then transformed.
 */
export function backprojectByGridding(
  space: BackprojectionSpace,
  views: FilteredViews,
  part: Brick,
  slab: SlabSums,
): void {
  const arrays = kernelModule().reserve(lengthsFor(space, lengthOf(views.lines)));
  fillTables(arrays);
  arrays.cells.fill(0);
  arrays.columns.fill(0);
  for (let view = 0; view < views.poses.length / poseLength; view++) spreadView(space, views, view, part, arrays);
  transformAlongY(arrays);
  addRows(space, part, slab, arrays);
}

function fillTables({ spectrumTwiddles, rowTwiddles, ones, table, terms, fade }: Arrays): void {
  fillTwiddles(spectrumTwiddles);
  fillTwiddles(rowTwiddles);
  ones.fill(1);
  const { width } = gridWindow;
  table.set(table.map((_, i) => kaiserBessel(gridWindow, (i % width) - 1 - Math.floor(i / width) / tableSteps)));

  const { length } = fade;
  fade.set(fade.map((_, i) => Math.sin((Math.PI / 2) * Math.min(1, Math.min(i, length - i) / fadeColumns)) ** 2));
  const offsets = new Uint32Array(terms.buffer, terms.byteOffset, terms.length);
  const reach = Math.floor(highestFrequency * length);
  for (let term = -reach, at = 0; term <= reach; term++, at += 2) {
    const angle = (Math.PI * term) / length;
    offsets[at] = elementBytes * reverseBits(term & (length - 1), Math.log2(length));
    terms[at + 1] = (term === 0 ? 1 : (Math.sin(angle) / angle) ** 2) / length;
  }
}

const middleOf = (range: Range) => range.first + (lengthOf(range) >> 1);

/** The position of a voxel, along x (axis 0) or y. */
function positionOf({ origin, perColumn, perRow }: BackprojectionSpace, column: number, row: number, axis: number) {
  return origin[axis] + column * perColumn[axis] + row * perRow[axis];
}

function spreadView(
  space: BackprojectionSpace,
  views: FilteredViews,
  view: number,
  part: Brick,
  { cells, columns, spectrum, spectrumTwiddles, fade, terms, table, ones }: Arrays,
): void {
  const { kernels } = kernelModule();
  const [side, length, lines] = [ones.length, fade.length, lengthOf(views.lines)];
  const [cosine, sine, centre] = views.poses.subarray(view * poseLength);
  const columnsAlong = ([x, y]: readonly number[]) => (y * cosine - x * sine) * space.columnsPerLength;
  const middle = [0, 1].map((axis) => positionOf(space, middleOf(part.columns), middleOf(part.rows), axis));
  const middleColumn = centre + columnsAlong(middle);
  const first = Math.round(middleColumn) - length / 2;
  const held = overlapOf({ first, end: first + length }, wholeRange(views.columns));
  if (lengthOf(held) <= 0) return;

  const start = view * views.columns;
  columns.set(views.values.subarray((start + held.first) * lines, (start + held.end) * lines));
  spectrum.fill(0);
  kernels.gather(
    spectrum.byteOffset + elementBytes * (held.first - first),
    columns.byteOffset + 4 * (part.slices.first - views.lines.first),
    4 * lines,
    lengthOf(held),
    fade.byteOffset + 4 * (held.first - first),
  );
  kernels.transform(spectrum.byteOffset, length, spectrumTwiddles.byteOffset);
  // The grid goes through a forward transform too, so the terms lie at minus their frequencies.
  const [stepX, stepY] = [space.perColumn, space.perRow].map((step) => (-columnsAlong(step) * side) / length);
  kernels.spread(
    cells.byteOffset,
    side,
    elementBytes * (side + guard),
    spectrum.byteOffset,
    terms.byteOffset,
    Math.floor(highestFrequency * length),
    table.byteOffset,
    stepX,
    stepY,
    (2 * Math.PI * (middleColumn - first)) / length,
    2 ** -24,
  );
}

/** Folds the guard cells back round the grid first. */
function transformAlongY({ cells, rowTwiddles, ones: { length: side } }: Arrays): void {
  const { kernels } = kernelModule();
  const rowBytes = elementBytes * (side + guard);
  kernels.addRun(cells.byteOffset, cells.byteOffset + side * rowBytes, guard * rowBytes);
  for (let x = 0, start = cells.byteOffset; x < side; x++, start += rowBytes) {
    kernels.addRun(start, start + side * elementBytes, guard * elementBytes);
    kernels.transform(start, side, rowTwiddles.byteOffset);
  }
}

/** For each voxel along an axis of a tile, its term in a transform's output, and the factor that undoes the window. */
function outputsOf(range: Range, side: number) {
  const fromMiddle = Array.from({ length: lengthOf(range) }, (_, i) => range.first + i - middleOf(range));
  return {
    terms: Int32Array.from(fromMiddle, (step) => reverseBits(step & (side - 1), Math.log2(side))),
    factors: Float32Array.from(fromMiddle, (step) => 1 / kaiserBesselTransform(gridWindow, step / side)),
  };
}

/** Transforms along x the rows that the tile has, and adds their voxels within the field of view to the slab. */
function addRows(
  space: BackprojectionSpace,
  part: Brick,
  { values, slices, isEmpty }: SlabSums,
  { cells, row, rowTwiddles, ones }: Arrays,
): void {
  const { kernels } = kernelModule();
  const side = ones.length;
  const [inX, inY] = [outputsOf(part.columns, side), outputsOf(part.rows, side)];
  for (let y = part.rows.first, index = 0; y < part.rows.end; y++, index++) {
    const from = cells.byteOffset + elementBytes * inY.terms[index];
    kernels.gather(row.byteOffset, from, elementBytes * (side + guard), side, ones.byteOffset);
    kernels.transform(row.byteOffset, side, rowTwiddles.byteOffset);
    const { first, end } = overlapOf(part.columns, columnsInField(space, y));
    const [factor, { terms, factors }] = [inY.factors[index], inX];
    for (let lane = 0; lane < lengthOf(part.slices); lane++) {
      const start = ((part.slices.first + lane - slices.first) * space.size[1] + y) * space.size[0];
      for (let x = first, i = first - part.columns.first; x < end; x++, i++) {
        const value = factor * factors[i] * row[slicesPerElement * terms[i] + lane];
        // Reading fresh memory before writing it would fault each page twice.
        values[start + x] = isEmpty ? value : values[start + x] + value;
      }
    }
  }
}

function columnsInField(space: BackprojectionSpace, row: number): Range {
  const [x, y] = [0, 1].map((axis) => positionOf(space, 0, row, axis));
  const [stepX, stepY] = space.perColumn;
  const stepSquared = stepX ** 2 + stepY ** 2;
  const nearest = -(x * stepX + y * stepY) / stepSquared;
  const halfSquared = nearest ** 2 + (space.radius ** 2 - x ** 2 - y ** 2) / stepSquared;
  if (halfSquared < 0) return wholeRange(0);
  return { first: Math.ceil(nearest - Math.sqrt(halfSquared)), end: Math.floor(nearest + Math.sqrt(halfSquared)) + 1 };
}
