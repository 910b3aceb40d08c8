import { imageSampler } from '../../math/interpolation';
import type { PlanePoint } from '../../model/drawing';
import { positionAt } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { axisOf, type CurvesView, type Focus, type ImageView, mapOn } from '../raw-data';

/** A map with a line through the point that was clicked, or else its peak, and its values along that line. */
export function profileViews(
  header: VolumeHeader,
  values: Float32Array,
  focus: Focus,
  along: 'x' | 'y',
): [ImageView, CurvesView] {
  const { grid, lengthUnit, quantity, valueUnit: unit, colourMap } = header;
  const axis = along === 'x' ? 0 : 1;
  const peak = values.reduce((best, value, sample) => (value > values[best] ? sample : best), 0);
  const [x, y] = focus.point ?? [
    positionAt(grid, 0, peak % grid.size[0]),
    positionAt(grid, 1, Math.floor(peak / grid.size[0])),
  ];
  const line = Array.from(
    { length: grid.size[axis] },
    (_, index): PlanePoint => (along === 'x' ? [positionAt(grid, 0, index), y] : [x, positionAt(grid, 1, index)]),
  );
  const valueAt = imageSampler(values, grid);
  return [
    {
      ...mapOn(grid, lengthUnit),
      title: quantity,
      hint: 'Click to move the profile',
      picksPoint: true,
      unit,
      colourMap,
      values,
      overlays: [{ kind: 'lines', lines: [line], tone: 'white' }],
    },
    {
      kind: 'curves',
      title: 'Profile',
      unit,
      x: axisOf(grid, axis, lengthUnit),
      series: [{ label: quantity, values: Float32Array.from(line, (point) => valueAt(...point)) }],
    },
  ];
}
