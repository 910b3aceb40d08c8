import { isInPolygon } from '../../math/outlines';
import type { VolumeHeader } from '../../model/volume';
import type { Analysis, CurvesView, Focus, ImageView } from '../raw-data';
import { profileViews } from '../shared/map-profile';
import { mapOver } from '../shared/plane-grid';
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
  const { grid, exactRegion: hull = [] } = header;
  const [map, alongX] = profileViews(header, values, focus, 'x');
  const [turned, alongY] = profileViews(header, values, focus, 'y');
  const outlined: ImageView = {
    ...map,
    values: Float32Array.from(mapOver(grid, (x, y, pixel) => (isInPolygon(hull, x, y) ? values[pixel] : Number.NaN))),
    overlays: [
      { kind: 'lines', lines: [[...hull, hull[0]]] },
      ...[map, turned].flatMap(({ overlays = [] }) => overlays),
    ],
  };
  return {
    figures: [{ title: 'Order', value: order, unit: '' }],
    views: [
      orderCurve(descents, order),
      outlined,
      { ...alongX, title: 'Profile along x' },
      { ...alongY, title: 'Profile along y' },
    ],
  };
}

/** Figure 6 of the paper. */
function orderCurve(descents: readonly Descent[], chosen: number): CurvesView {
  return {
    kind: 'curves',
    title: 'Choice of the order',
    hint: 'Click to set it',
    unit: '',
    marks: [chosen],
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
