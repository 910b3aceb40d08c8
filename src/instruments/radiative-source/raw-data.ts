import { rowOf, rowsOf } from '../../math/dense/matrix';
import type { PlanePoint } from '../../model/drawing';
import type { RawData } from '../instrument';
import { countingAxis, type ImageView, mapOn, type ViewAxis } from '../raw-data';
import { frameAt } from '../shared/frame-runs';
import { mapOver } from '../shared/plane-grid';
import { type DiscData, readDiscData, readMap } from './disc-data';
import { detectorAngle, hullOutline } from './hull';
import type { DiscSetup } from './setup';

const directionAxis = (count: number): ViewAxis => ({
  title: 'Direction',
  unit: '°',
  first: 0,
  step: 360 / count,
  count,
});

export const discRawData: RawData<DiscSetup> = {
  async overview(problem, work) {
    const { rows, columns, values } = (await readDiscData(problem, work)).radiance;
    const image: ImageView = {
      kind: 'image',
      title: 'Radiance',
      unit: '',
      colourMap: 'Inferno',
      rowsAreFrames: true,
      x: directionAxis(columns),
      y: countingAxis('Detector', rows),
      values: Float32Array.from(values),
    };
    return { frames: rows, frameTitle: 'Detector', figures: [], views: [image] };
  },
  async frame(problem, detector, work) {
    const data = await readDiscData(problem, work);
    const values = Float32Array.from(frameAt(rowsOf(data.radiance), detector));
    return [
      discPlan(data, problem.setup.radius, detector),
      {
        kind: 'curves',
        title: 'One detector',
        x: directionAxis(values.length),
        unit: '',
        series: [{ label: 'Radiance', values }],
      },
    ];
  },
};

const shownLobes = 8;
/** In radii: the length of the longest lobe. */
const lobeLength = 0.6;
const planSide = 128;

/** The absorption, the arc, and the radiance at a few detectors as polar lobes. */
function discPlan({ hull, radiance, absorption }: DiscData, radius: number, chosen: number): ImageView {
  const { rows, columns } = radiance;
  const step = (2 * (1 + lobeLength) * radius) / planSide;
  const grid = { size: [planSide, planSide], spacing: [step, step], centre: [0, 0] };
  const brightest = radiance.values.reduce((most, value) => Math.max(most, value), 0) || 1;
  const placeOf = (detector: number, length = 0, direction = 0): PlanePoint => {
    const angle = detectorAngle(hull, rows, detector);
    return [
      radius * (Math.cos(angle) + length * Math.cos(direction)),
      radius * (Math.sin(angle) + length * Math.sin(direction)),
    ];
  };
  const lobeOf = (detector: number) => {
    const lobe = Array.from(rowOf(radiance, detector), (value, t) =>
      placeOf(detector, (lobeLength * value) / brightest, (2 * Math.PI * t) / columns),
    );
    return [...lobe, lobe[0]];
  };
  const few = Array.from({ length: shownLobes }, (_, lobe) => Math.floor(((lobe + 0.5) * rows) / shownLobes));
  const absorptionAt = (x: number, y: number) =>
    Math.hypot(x, y) < radius ? readMap(absorption, x / radius, y / radius) / radius : Number.NaN;
  const values = Float32Array.from(mapOver(grid, absorptionAt));
  return {
    ...mapOn(grid, 'mm'),
    title: 'Absorption',
    hint: 'With lobes of radiance',
    unit: '1/mm',
    colourMap: 'Viridis',
    values,
    overlays: [
      { kind: 'lines', tone: 'blue', lines: [hullOutline(hull, radius)] },
      { kind: 'lines', tone: 'amber', lines: few.map(lobeOf) },
      { kind: 'lines', tone: 'white', isFilled: true, lines: [lobeOf(chosen)] },
    ],
    targets: Array.from({ length: rows }, (_, frame) => ({ frame, shape: [placeOf(frame)] })),
  };
}
