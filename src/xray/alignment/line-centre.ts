import { defineTask } from '../../compute/task';
import { indexOfLeast, minimiseWithin } from '../../math/minimise';
import { median } from '../../math/summaries';
import { indicesOf, wholeRange } from '../../model/range';
import { binBand } from '../band';
import { fanAngle, type Geometry } from '../geometry';
import { type CentreCost, conjugateCost, type Sinogram, wedgeCost } from './centre-costs';

/** Where one line's sinogram puts the axis, and how far to trust it. */
export interface LineCentre {
  readonly centre: number;
  /** How far the best cost lies below the typical one: near 1 for a clear answer, and near 0 for none. */
  readonly contrast: number;
  /** Proportional to 1 over the variance of the centre. */
  readonly weight: number;
  readonly isAtLimit: boolean;
}

/** The search leaves out this share of the columns at each side. */
const unsearchedShare = 0.04;
/** Every column is tried on a copy that is binned to about this width. */
const searchedColumns = 200;
const searchRays = 48;
const refiningRays = 192;

export const findLineCentre = defineTask(
  'xray.lineCentre',
  ({ sinogram, geometry }: { sinogram: Sinogram; geometry: Geometry }, context): LineCentre => {
    const { columns } = geometry;
    const factor = Math.max(1, Math.round(columns / searchedColumns));
    const costOf = (lines: readonly Float32Array[], columnWidth: number, rays: number): CentreCost =>
      geometry.source || sinogram.closed
        ? conjugateCost({ ...sinogram, lines }, (distance) => fanAngle(geometry, distance * columnWidth), rays)
        : wedgeCost({ ...sinogram, lines });

    const coarseLines = sinogram.lines.map(
      (values) => binBand({ values, columns, rows: wholeRange(1) }, [factor, 1]).values,
    );
    const coarseCost = costOf(coarseLines, factor * geometry.pixel[0], searchRays);
    const width = coarseLines[0].length;
    const margin = Math.min(Math.max(3, Math.round(unsearchedShare * width)), (width - 1) >> 1);
    const candidates = indicesOf({ first: margin, end: width - margin });
    const costs = candidates.map((candidate) => {
      context.throwIfCancelled();
      return coarseCost(candidate);
    });
    const best = indexOfLeast(costs);

    const cost = costOf(sinogram.lines, geometry.pixel[0], refiningRays);
    const rough = candidates[best] * factor + (factor - 1) / 2;
    const centre = minimiseWithin(cost, rough - 1.5 * factor, rough + 1.5 * factor, 0.01);
    const least = cost(centre);
    const curvature = cost(centre - 1) + cost(centre + 1) - 2 * least;
    return {
      centre,
      contrast: 1 - costs[best] / median(costs) || 0,
      weight: Math.max(0, curvature / least || 0),
      isAtLimit: best === 0 || best === candidates.length - 1,
    };
  },
);
