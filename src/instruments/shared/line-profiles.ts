import { clamp } from '../../math/scalar';
import type { PlanePoint } from '../../model/drawing';
import { type Grid, positionAt } from '../../model/grid';
import { axisOf, type CurvesView } from '../raw-data';

/** Images on one grid, as [y][x], by what they are called. */
export type NamedImages = Readonly<Record<string, Float32Array>>;

/** The column and the row nearest to a point, or to the middle. */
function sampleNear(grid: Grid, point: readonly number[] = grid.centre): number[] {
  return [0, 1].map((axis) =>
    clamp(Math.round((point[axis] - positionAt(grid, axis, 0)) / grid.spacing[axis]), 0, grid.size[axis] - 1),
  );
}

/** The row and the column through a picked point. `picking` goes into the image that is clicked, and marks them there. */
export function profilesThrough(
  images: NamedImages,
  grid: Grid,
  point: PlanePoint | undefined,
  units: { length: string; value: string },
) {
  const [columns, rows] = grid.size;
  const [column, row] = sampleNear(grid, point);
  const at = (x: number, y: number) => [positionAt(grid, 0, x), positionAt(grid, 1, y)] as const;
  const lines = [
    [at(0, row), at(columns - 1, row)],
    [at(column, 0), at(column, rows - 1)],
  ];
  const pixelAlong = [(x: number) => row * columns + x, (y: number) => y * columns + column];
  const profiles = pixelAlong.map(
    (pixelAt, axis): CurvesView => ({
      kind: 'curves',
      title: `Profile along ${'xy'[axis]}`,
      unit: units.value,
      x: axisOf(grid, axis, units.length),
      series: Object.entries(images).map(([label, image]) => ({
        label,
        values: Float32Array.from({ length: grid.size[axis] }, (_, i) => image[pixelAt(i)]),
      })),
    }),
  );
  return {
    profiles,
    picking: { picksPoint: true, hint: 'Click for profiles', overlays: [{ kind: 'lines', lines }] } as const,
  };
}
