import type { BackprojectionSpace } from '../../compute/backprojector';
import { lazyKernelModule } from '../../compute/kernel-module';
import { defineTask } from '../../compute/task';
import { clamp } from '../../math/scalar';
import { mean, spreadOut } from '../../math/summaries';
import { lengthOf, type Range } from '../../model/range';
import { coverageOf } from '../coverage';
import { type LevelDetector, levelReader } from '../native/layout';
import { type ViewSource, withViews } from '../views/view-source';
import { nodesOf, type Rays, sampleAtNodes } from './rays';
import { createCoefficients, createTabulator, type Expansion, tableLength } from './series';

interface ReadInput {
  readonly source: ViewSource;
  readonly level: LevelDetector;
  /** The fractional row of each slice, and the rows that hold them all. */
  readonly places: readonly number[];
  readonly rows: Range;
  readonly views: Range;
  /** As [slice][view][column]. */
  readonly sinograms: Float32Array;
}

/** It gives the count of repaired pixels in each row. */
export const readSinograms = defineTask(
  'oped.read',
  ({ source, level, places, rows, views, sinograms }: ReadInput, context) =>
    withViews(source, context, async (readView) => {
      const { columns, angles } = level.geometry;
      const read = levelReader(level, rows, readView);
      for (let view = views.first; view < views.end; view++) {
        const values = await read(view);
        for (const [slice, place] of places.entries()) {
          const [below, above] = [Math.floor(place), Math.ceil(place)].map((row) => (row - rows.first) * columns);
          const target = (slice * angles.length + view) * columns;
          for (let i = 0; i < columns; i++)
            sinograms[target + i] = values[below + i] + (place % 1) * (values[above + i] - values[below + i]);
        }
      }
    }),
);

export interface ExpandInput {
  readonly expansion: Expansion;
  readonly sinogram: Float32Array;
  readonly width: number;
  readonly views: Range;
  /** Receives a row for each of these views. */
  readonly target: Float32Array;
}

const asDoubles = (floats: Float32Array): Float64Array =>
  new Float64Array(floats.buffer, floats.byteOffset, floats.length >> 1);

/** A row holds a view's table. */
export const tabulateViews = defineTask(
  'oped.tabulate',
  ({ expansion, sinogram, width, views, target }: ExpandInput, context) => {
    const [coefficientsOf, tabulate] = [createCoefficients(expansion, sinogram, width), createTabulator(expansion)];
    for (let view = views.first; view < views.end; view++) {
      context.throwIfCancelled();
      tabulate(coefficientsOf(view), target.subarray((view - views.first) * tableLength(expansion.rays)));
    }
  },
);

/** A row holds a view's coefficients, as doubles. */
export const expandViews = defineTask(
  'oped.expand',
  ({ expansion, sinogram, width, views, target }: ExpandInput, context) => {
    const coefficientsOf = createCoefficients(expansion, sinogram, width);
    for (let view = views.first; view < views.end; view++) {
      context.throwIfCancelled();
      asDoubles(target).set(coefficientsOf(view), (view - views.first) * expansion.terms);
    }
  },
);

interface SumInput {
  readonly space: BackprojectionSpace;
  readonly angles: readonly number[];
  /** From `expandViews`, for these angles. */
  readonly series: Float32Array;
  readonly terms: number;
  readonly rows: Range;
  readonly image: Float32Array;
}

const kernelModule = lazyKernelModule<{
  addSeries(
    sums: number,
    xs: number,
    ys: number,
    count: number,
    coefficients: number,
    terms: number,
    cosine: number,
    sine: number,
  ): void;
}>('chebyshev');

/** Adds the views' whole series to the pixels of some rows that lie on the disc. */
export const sumSeries = defineTask('oped.sum', ({ space, angles, series, terms, rows, image }: SumInput, context) => {
  const points = pointsOnDisc(space, rows);
  const [count, evenTerms] = [Math.ceil(points.length / 8) * 8, terms + (terms % 2)];
  const { kernels, reserve } = kernelModule();
  const arrays = reserve({ sums: 2 * count, xs: 2 * count, ys: 2 * count, coefficients: 2 * evenTerms });
  const [sums, xs, ys, coefficients] = Object.values(arrays).map((floats) => asDoubles(floats).fill(0));
  xs.set(points.map(({ x }) => x));
  ys.set(points.map(({ y }) => y));
  for (const [view, angle] of angles.entries()) {
    context.throwIfCancelled();
    coefficients.set(asDoubles(series).subarray(view * terms, (view + 1) * terms));
    kernels.addSeries(
      sums.byteOffset,
      xs.byteOffset,
      ys.byteOffset,
      count,
      coefficients.byteOffset,
      evenTerms,
      -Math.sin(angle),
      Math.cos(angle),
    );
  }
  for (const [i, { pixel }] of points.entries()) image[pixel] += sums[i];
});

/** Positions are in radii. */
function pointsOnDisc({ size, origin, perColumn, perRow, radius }: BackprojectionSpace, rows: Range) {
  return Array.from({ length: lengthOf(rows) * size[0] }, (_, i) => {
    const [column, row] = [i % size[0], rows.first + Math.floor(i / size[0])];
    const [x, y] = [0, 1].map((axis) => (origin[axis] + column * perColumn[axis] + row * perRow[axis]) / radius);
    return { pixel: row * size[0] + column, x, y };
  }).filter(({ x, y }) => x * x + y * y < 1);
}

export interface ExpansionSurvey {
  readonly rays: Rays;
  /** For each k, the root mean square of S_k over the views. */
  readonly sizes: Float32Array;
  /** Some views, and their values at the nearest node of even steps across the disc, as [view][step]. */
  readonly angles: readonly number[];
  readonly sinogram: Float32Array;
}

const surveyed = { views: 256, steps: 512 };

export const surveySeries = defineTask(
  'oped.survey',
  ({ rays, sinogram, width }: { rays: Rays; sinogram: Float32Array; width: number }): ExpansionSurvey => {
    const views = spreadOut(coverageOf(rays.angles).order, surveyed.views);
    const series = views.map(createCoefficients({ rays, terms: rays.n, oversampling: 1 }, sinogram, width));
    const { start, count } = nodesOf(rays.nodeType, rays.n);
    const nearest = Array.from({ length: surveyed.steps }, (_, step) =>
      clamp(Math.round((Math.acos((2 * step) / (surveyed.steps - 1) - 1) * rays.n) / Math.PI - start), 0, count - 1),
    );
    const lines = views.map((view) => sampleAtNodes(rays, sinogram, width, view));
    return {
      rays,
      angles: views.map((view) => rays.angles[view]),
      sizes: Float32Array.from(series[0], (_, k) =>
        Math.sqrt(mean(series.map((coefficients) => coefficients[k] ** 2))),
      ),
      sinogram: Float32Array.from(lines.flatMap((values) => nearest.map((node) => values[node]))),
    };
  },
);

export const opedTasks = [surveySeries, readSinograms, tabulateViews, expandViews, sumSeries];
