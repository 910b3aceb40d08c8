import { type Grid, positionAt } from '../../model/grid';
import { type Analysis, countingAxis, type ImageView, mapOn, type RawView } from '../raw-data';
import { largestMagnitude } from './cleaning';
import type { RailData } from './rail-data';

/** All as [row][column]. */
export interface Images {
  readonly values: Float32Array;
  /** Before cleaning. */
  readonly raw: Float64Array;
  /** The cleaned result of backprojection. */
  readonly baseline?: Float32Array;
  readonly residuals?: readonly number[];
}

export function analyseImages({ values, raw, baseline, residuals }: Images, { grid }: RailData): Analysis {
  const strongest = largestMagnitude(raw);
  const peaks = peaksOf(values, grid);
  const map = (title: string, image: ArrayLike<number>): ImageView => ({
    ...mapOn(grid, 'mm'),
    title,
    unit: '1/mm',
    colourMap: 'Blue to red',
    window: [-strongest, strongest],
    values: Float32Array.from(image),
  });
  const numbers = peaks.map(
    ({ x, y }, index) => ({ kind: 'text', at: [x, y], text: String(index + 1), tone: 'white' }) as const,
  );
  const views: RawView[] = [map('Before cleaning', raw), { ...map('After cleaning', values), overlays: numbers }];
  if (baseline) views.push(map('Zero-filled backprojection', baseline));
  views.push({
    kind: 'table',
    title: 'Peaks',
    columns: ['Peak', 'x, mm', 'y, mm', 'Value, 1/mm'],
    rows: peaks.map(({ x, y, value }, index) => [index + 1, x, y, value]),
  });
  if (!residuals?.length) return { figures: [], views };
  views.push({
    kind: 'curves',
    title: 'Residual',
    unit: '',
    logarithmic: 'y',
    x: countingAxis('Iteration', residuals.length),
    series: [{ label: 'Share of the first', values: Float32Array.from(residuals) }],
  });
  return { figures: [{ title: 'Iterations', value: residuals.length, unit: '' }], views };
}

const mostPeaks = 8;
/** A peak is the strongest value within this share of the image's side. */
const peakReach = 0.08;

/** Of either sign, the strongest first. */
export function peaksOf(image: ArrayLike<number>, grid: Grid): { x: number; y: number; value: number }[] {
  const [columns, rows] = grid.size;
  const reach = Math.ceil(peakReach * Math.max(columns, rows));
  const isPeak = (node: number) => {
    const [column, row] = [node % columns, Math.floor(node / columns)];
    for (let y = Math.max(0, row - reach); y <= Math.min(rows - 1, row + reach); y++) {
      for (let x = Math.max(0, column - reach); x <= Math.min(columns - 1, column + reach); x++)
        if (image[y * columns + x] / image[node] > 1) return false;
    }
    return true;
  };
  return Array.from(image, (_, node) => node)
    .filter((node) => image[node] !== 0 && isPeak(node))
    .sort((one, other) => Math.abs(image[other]) - Math.abs(image[one]))
    .slice(0, mostPeaks)
    .map((node) => ({
      x: positionAt(grid, 0, node % columns),
      y: positionAt(grid, 1, Math.floor(node / columns)),
      value: image[node],
    }));
}
