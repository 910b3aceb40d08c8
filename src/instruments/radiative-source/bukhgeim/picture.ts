import { defineTask } from '../../../compute/task';
import { matrixOf, product } from '../../../math/dense/matrix';
import { imageSampler } from '../../../math/interpolation';
import type { Grid } from '../../../model/grid';
import { mapOver } from '../../shared/plane-grid';
import { type Hull, isInHull } from '../hull';
import type { Cells } from './cells';

interface Picturing {
  readonly source: Float32Array;
  readonly cells: Cells;
  readonly hull: Hull;
  /** The deviation of the blur, in radii. */
  readonly smoothing: number;
  readonly radius: number;
  readonly grid: Grid;
}

/** q on the result's grid, for each mm. It is divided by the blurred hull, so that the blur does not darken the edge. */
export const pictureSource = defineTask(
  'radiative-source.picture',
  ({ source, cells, hull, smoothing, radius, grid }: Picturing) => {
    const [side] = cells.grid.size;
    const width = smoothing / cells.grid.spacing[0];
    const blur = matrixOf(side, side, (row, column) =>
      row === column ? 1 : Math.exp(-(((row - column) / width) ** 2) / 2),
    );
    const [valueAt, weightAt] = [Float64Array.from(source), cells.isInside].map((values) =>
      imageSampler(product(blur, product({ ...blur, values }, blur)).values, cells.grid),
    );
    const pixelAt = (x: number, y: number) =>
      isInHull(hull, x, y) ? valueAt(x, y) / Math.max(weightAt(x, y), 1e-9) : 0;
    return Float32Array.from(mapOver(grid, (x, y) => pixelAt(x / radius, y / radius) / radius));
  },
);
