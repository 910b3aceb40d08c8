import { rowOf } from '../../math/dense/matrix';
import type { PlanePoint } from '../../model/drawing';
import type { Grid } from '../../model/grid';
import type { RawData } from '../instrument';
import { countingAxis, type DrawingView, drawingIn, type ImageView, mapOn } from '../raw-data';
import { checkFrameIndex } from '../shared/frame-checks';
import { positionsAlong } from '../shared/plane-grid';
import { type RailData, readRailData } from './rail-data';
import { arraysOf, measuredAngle, type RailSetup } from './setup';
import { parallelSinogram } from './zero-filled';

export const railRawData: RawData<RailSetup> = {
  async overview(problem, work) {
    const data = await readRailData(problem, work);
    const { angles, offsets, lines } = parallelSinogram(data);
    const views: ImageView[] = [
      readingsImage(data),
      {
        kind: 'image',
        title: 'As a parallel sinogram',
        hint: 'Blank lines meet no source',
        unit: '',
        x: offsets,
        y: angles,
        values: Float32Array.from(lines.values),
      },
    ];
    if (data.attenuation)
      views.push({
        ...mapOn(data.grid, 'mm'),
        title: 'Known absorber',
        unit: '1/mm',
        values: Float32Array.from(data.attenuation),
      });
    return {
      frames: data.sources.length,
      frameTitle: 'Source',
      views,
      figures: [{ title: 'Angles at the middle', value: measuredAngle(data.setup), unit: '°' }],
    };
  },
  async frame(problem, source, work) {
    const data = await readRailData(problem, work);
    checkFrameIndex(source, data.sources.length, 'source');
    return [fanDrawing(data, source)];
  },
};

/** Up the left side, along the top, and down the right side. */
function unrolled({ left, top, right }: RailData, source: number): number[] {
  return [...rowOf(left, source), ...rowOf(top, source), ...rowOf(right, source).slice().reverse()];
}

function elementsOf(grid: Grid): PlanePoint[] {
  const [xs, ys] = [0, 1].map((axis) => [...positionsAlong(grid, axis)]);
  const side = (x: number) => ys.map((y): PlanePoint => [x, y]);
  return [...side(xs[0]), ...xs.map((x): PlanePoint => [x, ys[ys.length - 1]]), ...side(xs[xs.length - 1]).reverse()];
}

function readingsImage(data: RailData): ImageView {
  const { sources, top, left } = data;
  return {
    kind: 'image',
    title: 'All readings',
    unit: '',
    rowsAreFrames: true,
    x: countingAxis('Element: left, top, right', top.columns + 2 * left.columns),
    y: { title: 'Source', unit: 'mm', first: sources[0], step: sources[1] - sources[0] || 1, count: sources.length },
    values: Float32Array.from([...sources.keys()].flatMap((source) => unrolled(data, source))),
  };
}

function fanDrawing(data: RailData, source: number): DrawingView {
  const { setup, sources } = data;
  const spot: PlanePoint = [sources[source], 0];
  const rail: PlanePoint[] = [
    [-setup.sourceHalfLength, 0],
    [setup.sourceHalfLength, 0],
  ];
  return {
    ...drawingIn('mm'),
    title: 'Rail and tunnel',
    hint: 'Each ray is coloured by its line integral',
    unit: '',
    colourMap: 'Viridis',
    overlays: [
      {
        kind: 'lines',
        lines: elementsOf(data.grid).map((element) => [spot, element]),
        values: Float32Array.from(unrolled(data, source)),
      },
      { kind: 'lines', lines: [rail] },
      { kind: 'lines', lines: [arraysOf(setup)], tone: 'blue', label: 'Arrays' },
      { kind: 'dots', points: [spot], tone: 'amber', label: 'Source' },
    ],
    targets: Array.from(sources, (x, frame) => ({ frame, shape: [[x, 0]] })),
  };
}
