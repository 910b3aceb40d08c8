import { imageSampler } from '../../../math/interpolation';
import { circle, type Overlay } from '../../../model/drawing';
import type { Grid } from '../../../model/grid';
import { type Analysis, dialAt, type Focus, type ImageView, mapOn, type ViewAxis } from '../../raw-data';
import { sampleMap } from '../plane-maps';
import type { Ring } from './ring';

export const angleAxis = (title: string, count: number): ViewAxis => ({
  title,
  count,
  unit: '°',
  first: 0,
  step: 360 / count,
});

export function readingsImage(title: string, unit: string, ring: Ring, values: Float64Array): ImageView {
  return {
    kind: 'image',
    title,
    unit,
    colourMap: 'Blue to red',
    rowsAreFrames: true,
    x: angleAxis('Direction', ring.directions),
    y: angleAxis('Transducer', ring.transducers),
    values: Float32Array.from(values),
  };
}

export const wallOf = (radius: number): Overlay => ({ kind: 'lines', lines: [circle(radius)] });

/** A flow in the disc, as [2][y][x]. */
export interface FlowMap {
  readonly grid: Grid;
  readonly radius: number;
  readonly values: Float32Array;
}

const componentsOf = ({ values }: FlowMap) =>
  [values.slice(0, values.length / 2), values.slice(values.length / 2)] as const;

/** Blank further than `reach` from the middle. */
function discImage({ grid, radius }: FlowMap, title: string, unit: string, values: Float32Array, reach = radius) {
  const blank = sampleMap(grid, (x, y) => (Math.hypot(x, y) < reach ? 0 : Number.NaN));
  return {
    ...mapOn(grid, 'mm'),
    title,
    unit,
    overlays: [wallOf(radius)],
    picksPoint: true,
    values: values.map((value, pixel) => value + blank[pixel]),
  };
}

/** Arrows or streamlines over the speed. */
export function flowImage(title: string, map: FlowMap): ImageView {
  const flow = componentsOf(map);
  const speeds = flow[0].map((alongX, pixel) => Math.hypot(alongX, flow[1][pixel]));
  return { ...discImage(map, title, 'm/s', speeds), colourMap: 'Viridis', flow };
}

const mapTitles = ['Vorticity', 'Divergence', 'Fx', 'Fy'];
const millimetresPerMetre = 1000;

function derivedImage(map: FlowMap, choice: number): ImageView {
  const { grid, radius } = map;
  const components = componentsOf(map);
  const colourMap = 'Blue to red';
  if (choice >= 2) return { ...discImage(map, mapTitles[choice], 'm/s', components[choice - 2]), colourMap };
  const [alongX, alongY] = components.map((values) => imageSampler(values, grid));
  const step = Math.max(...grid.spacing);
  const [first, second, sign] = choice === 0 ? [alongY, alongX, -1] : [alongX, alongY, 1];
  const rates = sampleMap(grid, (x, y) => {
    const change = first(x + step, y) - first(x - step, y) + sign * (second(x, y + step) - second(x, y - step));
    return (millimetresPerMetre * change) / (2 * step);
  });
  return { ...discImage(map, mapTitles[choice], '1/s', rates, radius - 1.5 * step), colourMap };
}

/** The flow, one map derived from it, and the vector at the point that was clicked. */
export function flowAnalysis(map: FlowMap, focus: Focus): Required<Analysis> {
  const dial = dialAt(focus, { id: 'map', title: 'Map', count: mapTitles.length, labels: mapTitles });
  const point = focus.point ?? [0, 0];
  const [alongX, alongY] = componentsOf(map).map((values) => imageSampler(values, map.grid)(...point));
  const flow = flowImage('Flow', map);
  const probe: Overlay = { kind: 'dots', points: [point], tone: 'red' };
  return {
    figures: [
      { title: 'Fx at the probe', value: alongX, unit: 'm/s' },
      { title: 'Fy', value: alongY, unit: 'm/s' },
      { title: 'Speed', value: Math.hypot(alongX, alongY), unit: 'm/s' },
    ],
    views: [
      { ...flow, hint: 'Click to move the probe', overlays: [wallOf(map.radius), probe] },
      derivedImage(map, dial.position),
    ],
    dials: [dial],
  };
}
