import { nextPowerOfTwo } from '../../math/fft';
import { kaiserBessel, kaiserBesselTransform } from '../../math/kaiser-bessel';
import type { BackprojectionSpace } from '../backprojector';
import { lazyKernelModule } from '../kernel-module';
import { fillTwiddles, reverseBits } from '../line-filter';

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
  partSlices(rows: number, strideBytes: number, run: number, picks: number, count: number, factor: number): void;
}

const kernelModule = lazyKernelModule<Kernels>('gridding');

/** One element of a transform holds a float for each of so many slices. */
export const slicesPerElement = 8;
export const elementBytes = 4 * slicesPerElement;
const gridWindow = { width: 4, shape: 9 };
const tableSteps = 256;
/** Cells beyond the grid's side, which take what the window spreads over its edge. */
export const guardCells = gridWindow.width - 1;
/** The columns beside a tile's shadow over which a view fades to zero. */
const fadeColumns = 24;
/** In cycles per column: where a view's spectrum ends, and over how much it fades before that. */
const highestFrequency = 3 / 4;
const fadeFrequencies = 1 / 8;

/** The side of the grid of cells, which is at least twice that of a tile. Beyond 1024 it would leave the cache. */
export function cellsFor({ size }: BackprojectionSpace): number {
  return Math.min(1024, Math.max(64, nextPowerOfTwo(Math.max(size[0], size[1]))));
}

/** The length of the transform that holds the widest shadow of a tile, and its fading ends. */
function spectrumLengthFor(space: BackprojectionSpace): number {
  const diagonal = (cellsFor(space) / 2) * Math.hypot(...space.perColumn, ...space.perRow);
  return nextPowerOfTwo(diagonal * space.columnsPerLength + 2 * fadeColumns + 4);
}

function lengthsFor(space: BackprojectionSpace, lines: number) {
  const [side, length] = [cellsFor(space), spectrumLengthFor(space)];
  return {
    /** The tile's spectrum, as elements by [x][y]. */
    cells: (side + guardCells) ** 2 * slicesPerElement,
    /** The part of a view that shades the tile, as it comes, and then its transform. */
    columns: length * lines + slicesPerElement,
    spectrum: length * slicesPerElement,
    spectrumTwiddles: 2 * length,
    fade: length,
    /** Picks the terms of both signs out of the spectrum. */
    terms: 2 * (2 * highestFrequency * length + 1),
    /** The window's weights for each fraction of a cell. */
    table: (tableSteps + 1) * gridWindow.width,
    /** One row of the tile as elements, the picks of its voxels, and those as [slice][x]. */
    row: side * slicesPerElement,
    rowTwiddles: 2 * side,
    voxelPicks: side,
    voxels: (side / 2) * slicesPerElement,
    ones: side,
  };
}

export function griddingScratchBytes(space: BackprojectionSpace, lines: number): number {
  return 4 * Object.values(lengthsFor(space, lines)).reduce((sum, length) => sum + length);
}

export type Workspace = ReturnType<typeof openWorkspace>;

/** The kernel's arrays for one brick, with empty cells and filled tables. */
export function openWorkspace(space: BackprojectionSpace, lines: number) {
  const { kernels, reserve } = kernelModule();
  const arrays = reserve(lengthsFor(space, lines));
  const { cells, columns, spectrumTwiddles, rowTwiddles, ones, table, terms, fade } = arrays;
  const [side, length, { width }] = [ones.length, fade.length, gridWindow];
  cells.fill(0);
  columns.fill(0);
  ones.fill(1);
  fillTwiddles(spectrumTwiddles);
  fillTwiddles(rowTwiddles);
  table.set(table.map((_, i) => kaiserBessel(gridWindow, (i % width) - 1 - Math.floor(i / width) / tableSteps)));
  fade.set(fade.map((_, i) => fadeIn(Math.min(i, length - i) / fadeColumns) ** 2));
  const reach = highestFrequency * length;
  fillPicks(terms, -reach, length, (term) => interpolationAt(term / length) / length);
  return { ...arrays, kernels, side, length, reach, rowBytes: elementBytes * (side + guardCells) };
}

/**
 * Linear interpolation, which `fbp` uses, repeats a view's spectrum and multiplies it by sinc². Keeping most of that gives
 * the same sharpness and noise. It ends smoothly, so that a sample reaches only its neighbours and tiles leave no seams.
 */
function interpolationAt(frequency: number): number {
  const sinc = frequency === 0 ? 1 : Math.sin(Math.PI * frequency) / (Math.PI * frequency);
  return (sinc * fadeIn((highestFrequency - Math.abs(frequency)) / fadeFrequencies)) ** 2;
}

const fadeIn = (share: number) => Math.sin((Math.PI / 2) * Math.min(1, share));

/** Where a signed term lies in the output of a transform, which is periodic and in bit-reversed order. */
export const byteOffsetOf = (term: number, count: number): number =>
  elementBytes * reverseBits(term & (count - 1), Math.log2(count));

/** A pick is a term's byte offset, as an integer, and then its weight. They run from the term `first` upward. */
export function fillPicks(picks: Float32Array, first: number, count: number, weightOf: (term: number) => number): void {
  const offsets = new Uint32Array(picks.buffer, picks.byteOffset, picks.length);
  for (let term = first, at = 0; at < picks.length; term++, at += 2) {
    offsets[at] = byteOffsetOf(term, count);
    picks[at + 1] = weightOf(term);
  }
}

/** What undoes the window, so many voxels from a tile's middle. */
export const correctionAt = (step: number, side: number): number => 1 / kaiserBesselTransform(gridWindow, step / side);
