import { negativeLogarithm } from '../../compute/logarithm';
import type { ScanReference, TaskContext } from '../../compute/task';
import { clamp } from '../../math/scalar';
import type { Range } from '../../model/range';
import type { ImageStack, ProjectionScan } from '../../model/scan';
import { type Band, binBand, cropBand, rowsBeforeBinning, widenRows } from '../band';
import { type FlatField, normalise } from '../corrections/normalise';
import { paganinReach, paganinTile, retrievePhase } from '../corrections/paganin';
import { deepestFill, findBadPixels, repairPixels } from '../corrections/repair';
import { withoutZingers } from '../corrections/zingers';
import type { Geometry, Pair } from '../geometry';
import { type Orientation, orient } from '../orientation';

/** A scan's images, turned. */
export interface TurnedScan {
  readonly scan: ScanReference;
  readonly orientation: Orientation;
}

/** Everything that makes line integrals of the stored images, one view at a time and in this order. It is plain data. */
export interface Correction extends TurnedScan {
  /** The image that each view is. */
  readonly images: readonly number[];
  /** Absent if the images are line integrals already. */
  readonly flatField?: FlatField;
  /** Indices in the turned image of pixels to repair in every view. */
  readonly defects?: Uint32Array;
  readonly zingers: boolean;
  readonly binning: Pair;
  /** The width of Paganin's filter, in binned pixels. */
  readonly paganin?: Pair;
  /** The line integral of air in each view, which is subtracted. */
  readonly airLevels?: readonly number[];
}

/** Line integrals stop at 69, far beyond what any detector resolves. */
const leastTransmission = 1e-30;
/** Phase retrieval can ring below zero beside an opaque edge. */
const leastRetrievedTransmission = 1e-6;

export async function openTurned(
  { scan, orientation }: TurnedScan,
  context: TaskContext,
  which: keyof Pick<ProjectionScan, 'projections' | 'flats' | 'flatsAfter' | 'darks'> = 'projections',
): Promise<ImageStack> {
  const opened = await context.openScan(scan);
  const stack = opened.kind === 'projections' ? opened[which] : undefined;
  if (!stack) throw new Error(`${scan.path} has no ${which}.`);
  return orient(stack, orientation);
}

/** Reads any rows of any view as line integrals. The values do not depend on which rows are read together. */
export class ViewCorrector {
  /** The pixels repaired so far, in each row of the turned images. */
  readonly repairs: Uint32Array;

  constructor(
    private readonly stack: ImageStack,
    private readonly correction: Correction,
  ) {
    this.repairs = new Uint32Array(stack.rows);
  }

  /** `rows` count after binning. */
  async read(view: number, rows: Range): Promise<Band> {
    const { flatField, zingers, binning, paganin, airLevels } = this.correction;
    const needsTransmission = flatField !== undefined || zingers || binning[0] > 1 || paganin !== undefined;
    const band = needsTransmission
      ? await this.readThroughTransmission(view, rows)
      : await this.readRepaired(view, rows);
    if (airLevels) for (let i = 0; i < band.values.length; i++) band.values[i] -= airLevels[view];
    return band;
  }

  private async readThroughTransmission(view: number, rows: Range): Promise<Band> {
    const { zingers, binning, paganin } = this.correction;
    const reach = paganin ? paganinReach(paganin[1]) : 0;
    const unbinned = rowsBeforeBinning(widenRows(rows, reach, Math.floor(this.stack.rows / binning[1])), binning[1]);
    const transmission = zingers
      ? await this.readWithoutZingers(view, unbinned)
      : await this.readTransmission(view, unbinned);
    const band = paganin
      ? retrievePhase(binBand(transmission, binning), rows, paganin)
      : binBand(transmission, binning);
    negativeLogarithm(band.values, paganin ? leastRetrievedTransmission : leastTransmission);
    return band;
  }

  private async readWithoutZingers(view: number, rows: Range): Promise<Band> {
    const { columns } = this.stack;
    if (this.stack.rows > 1) {
      const band = await this.readTransmission(view, widenRows(rows, 1, this.stack.rows), rows);
      return cropBand({ ...band, values: withoutZingers(band.values, columns) }, rows);
    }
    // A single row has no neighbours above and below, so the views before and after stand in.
    const values = new Float32Array(3 * columns);
    for (const step of [-1, 0, 1]) {
      const neighbour = clamp(view + step, 0, this.correction.images.length - 1);
      const band = await this.readTransmission(neighbour, rows, step === 0 ? rows : { first: 0, end: 0 });
      values.set(band.values, (step + 1) * columns);
    }
    return { values: withoutZingers(values, columns).subarray(columns, 2 * columns), columns, rows };
  }

  private async readTransmission(view: number, rows: Range, counted = rows): Promise<Band> {
    const band = await this.readRepaired(view, rows, counted);
    if (!this.correction.flatField)
      for (let i = 0; i < band.values.length; i++) band.values[i] = Math.exp(-band.values[i]);
    return band;
  }

  /** Transmission, or line integrals if the images hold those. Most bad pixels need one more row; a cluster needs more. */
  private async readRepaired(view: number, rows: Range, counted = rows, margin = 1): Promise<Band> {
    const { flatField } = this.correction;
    const band = await this.readNormalised(view, widenRows(rows, margin, this.stack.rows));
    const bad = findBadPixels(band.values, flatField ? 0 : Number.NEGATIVE_INFINITY);
    const depth = repairPixels(band, bad, flatField ? 1 : 0);
    if (depth > margin) return this.readRepaired(view, rows, counted, deepestFill);
    for (const index of bad) {
      const row = band.rows.first + Math.floor(index / band.columns);
      if (row >= counted.first && row < counted.end) this.repairs[row]++;
    }
    return cropBand(band, rows);
  }

  private async readNormalised(view: number, rows: Range): Promise<Band> {
    const { images, flatField, defects = [] } = this.correction;
    const { columns, count } = this.stack;
    const band = { values: await this.stack.read(images[view], rows), columns, rows };
    if (flatField) normalise(band, flatField, images[view] / Math.max(1, count - 1));
    for (const index of defects) {
      if (index >= rows.first * columns && index < rows.end * columns)
        band.values[index - rows.first * columns] = Number.NaN;
    }
    return band;
  }
}

/** The bytes of the arrays that a correction holds. */
export function correctionBytes({ flatField }: Pick<Correction, 'flatField'>): number {
  const images = [flatField?.dark, flatField?.gain, flatField?.gainAfter];
  return images.reduce<number>((sum, image) => sum + (image instanceof Float32Array ? image.byteLength : 0), 0);
}

/** About the most bytes that one thread takes to read so many rows of a view: three copies, and any whole images or tiles. */
export function readingBytes(
  { geometry, correction }: { geometry: Geometry; correction: Correction },
  rows: number,
): number {
  const { binning, paganin, orientation } = correction;
  const reach = paganin ? paganinReach(paganin[1]) : 0;
  const rowBytes = 4 * geometry.columns * binning[0] * binning[1];
  const tileBytes = paganin ? 40 * paganinTile(paganin[0], geometry.columns) * paganinTile(paganin[1], rows) : 0;
  const wholeImages = orientation.transpose ? 2 * geometry.rows : 0;
  return rowBytes * (3 * Math.min(geometry.rows, rows + 2 * reach + 2) + wholeImages) + tileBytes;
}
