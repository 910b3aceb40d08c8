import type { Triple } from '../../model/grid';
import type { RawData } from '../instrument';
import type { PlanePoint, PointsView, ViewAxis } from '../raw-data';
import { checkFrameIndex } from '../shared/frame-checks';
import { turned } from '../shared/solid';
import { normalOf } from './directions';
import { noiseGain, sampleNoise, secondDifference, smoothed } from './filter';
import { readPlaneData } from './plane-data';
import { planeRadonParameters } from './plane-radon';
import { type PlaneSetup, planePosition } from './setup';

export const planeRawData: RawData<PlaneSetup> = {
  async overview({ scan, setup, parameters }, work) {
    const { projections, planes, normals, solidAngles } = await readPlaneData(scan, work);
    const { variant, smoothing } = planeRadonParameters.parse(parameters);
    const noise = sampleNoise(projections, planes);
    const imageNoise = noise * noiseGain(solidAngles, setup.planeSpacing, smoothing);
    return {
      frames: normals.length,
      frameTitle: 'Direction',
      figures: variant === 'filtered' ? [{ title: 'Predicted image noise', value: imageNoise, unit: '' }] : [],
      views: [
        sphereOf(normals),
        {
          kind: 'image',
          title: 'All directions',
          x: planeAxis(setup, planes),
          y: { title: 'Direction', unit: '', first: 1, step: 1, count: normals.length },
          unit: 'mm²',
          values: Float32Array.from(projections),
          rowsAreFrames: true,
        },
      ],
    };
  },
  async frame({ scan, setup, parameters }, direction, work) {
    const { projections, planes, normals } = await readPlaneData(scan, work);
    checkFrameIndex(direction, normals.length, 'direction');
    const row = projections.subarray(direction * planes, (direction + 1) * planes);
    const { smoothing } = planeRadonParameters.parse(parameters);
    const filtered = [Number.NaN, ...secondDifference(smoothed(row, smoothing), setup.planeSpacing), Number.NaN];
    const curve = (title: string, label: string, unit: string, values: ArrayLike<number>) => ({
      kind: 'curves' as const,
      title,
      unit,
      x: planeAxis(setup, planes),
      series: [{ label, values: Float32Array.from(values) }],
    });
    return [curve('Plane integrals', 'P', 'mm²', row), curve('Filtered', 'Q', '', filtered)];
  },
};

function planeAxis(setup: PlaneSetup, count: number): ViewAxis {
  return { title: 't', unit: 'mm', first: planePosition(setup, count, 0), step: setup.planeSpacing, count };
}

/** As seen from a little above the equator, between x and y: to the right, up, and toward the eye. */
const seen = (vector: Triple): Triple => turned(turned(vector, [0, 0, -120]), [-65, 0, 0]);
const flat = ([x, y]: Triple): PlanePoint => [x, y];

/** n and −n give the same planes, so each direction is drawn on the side that faces the eye. */
function sphereOf(normals: readonly Triple[]): PointsView {
  const circle = Array.from({ length: 73 }, (_, step) => normalOf(90, 5 * step));
  const axis = (label: string, tip: Triple) => ({ label, line: [flat([0, 0, 0]), flat(seen(tip))] });
  return {
    kind: 'points',
    title: 'Gradient directions',
    points: normals.map(seen).map(([x, y, toward]) => (toward < 0 ? [-x, -y] : [x, y])),
    guides: [{ line: circle.map(flat) }, axis('x', [2.2, 0, 0]), axis('y', [0, 1.4, 0]), axis('z', [0, 0, 1.25])],
  };
}
