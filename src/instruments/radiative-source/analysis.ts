import { imageSampler } from '../../math/interpolation';
import { indexOfLeast } from '../../math/minimise';
import { isInPolygon } from '../../math/outlines';
import type { PlanePoint } from '../../model/drawing';
import { type Grid, positionAt } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { mapOver, positionsAlong } from '../plane-grid';
import { type Analysis, axisOf, type CurvesView, type Focus, type ImageView, mapOn } from '../raw-data';
import type { Descent } from './bukhgeim/descent';

interface FoundSource {
  readonly values: Float32Array;
  readonly order: number;
}

export function analyseSource(
  header: VolumeHeader,
  { values, order }: FoundSource,
  descents: readonly Descent[],
  focus: Focus,
): Analysis {
  const { grid, valueUnit: unit, exactRegion: hull = [] } = header;
  const point = focus.point ?? brightestOf(grid, values);
  const known = Float32Array.from(
    mapOver(grid, (x, y, pixel) => (isInPolygon(hull, x, y) ? values[pixel] : Number.NaN)),
  );
  const lines = [0, 1].map((axis) =>
    Array.from(positionsAlong(grid, axis), (place): PlanePoint => (axis === 0 ? [place, point[1]] : [point[0], place])),
  );
  const map: ImageView = {
    ...{
      ...mapOn(grid, 'mm'),
      title: 'Source',
      hint: 'Click to move the profiles',
      unit,
      colourMap: 'Inferno',
      values: known,
      picksPoint: true,
    },
    overlays: [
      { kind: 'lines', lines: [[...hull, hull[0]]] },
      { kind: 'lines', lines, tone: 'blue', isFine: true },
    ],
  };
  const valueAt = imageSampler(known, grid);
  const profiles = lines.map(
    (line, axis): CurvesView => ({
      ...{
        kind: 'curves',
        title: `Profile along ${'xy'[axis]}`,
        x: axisOf(grid, axis, 'mm'),
        unit,
        marks: [point[axis]],
      },
      series: [{ label: 'Source', values: Float32Array.from(line, ([x, y]) => valueAt(x, y)) }],
    }),
  );
  return {
    figures: [{ title: 'Order', value: order, unit: '' }],
    views: [orderCurve(descents, order), map, ...profiles],
  };
}

function brightestOf(grid: Grid, values: Float32Array): PlanePoint {
  const pixel = indexOfLeast(Array.from(values, (value) => -value));
  return [positionAt(grid, 0, pixel % grid.size[0]), positionAt(grid, 1, Math.floor(pixel / grid.size[0]))];
}

/** Figure 6 of the paper. */
function orderCurve(descents: readonly Descent[], chosen: number): CurvesView {
  return {
    ...{ kind: 'curves', title: 'Choice of the order', hint: 'Click to set it', unit: '', marks: [chosen] },
    x: { title: 'M', unit: '', values: Float32Array.from(descents, ({ order }) => order) },
    series: [
      {
        label: 'Imaginary part',
        style: 'dotted-line',
        values: Float32Array.from(descents, ({ imaginary }) => imaginary),
      },
    ],
    actions: descents.map(({ order }) => ({ settings: { order } })),
  };
}
