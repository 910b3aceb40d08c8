import { useMemo, useState } from 'react';
import type {
  CurvesView,
  ImageView,
  PlanePoint,
  PointsView,
  RawView,
  ViewAxis,
} from '../../../src/instruments/raw-data';
import { formatNumber } from '../../controls/format';
import { Axes, GreyBar } from '../../viewers/image/axes';
import { ImageViewer } from '../../viewers/image/image-viewer';
import { autoWindow, type Extent, type GreyWindow } from '../../viewers/image/picture';
import { type Point, useViewport } from '../../viewers/image/viewport';
import { Plot } from '../../viewers/plot/plot';
import type { Film } from '../projections/film';
import { LevelLine } from '../projections/level-line';

interface ViewProps<View> {
  readonly view: View;
  readonly film: Film;
}

/** Draws a view that an instrument has declared. */
export function RawViewer({ view, film }: ViewProps<RawView>) {
  if (view.kind === 'curves') return <Curves view={view} />;
  return view.kind === 'image' ? <RawImage view={view} film={film} /> : <Points view={view} film={film} />;
}

const labelOf = ({ title, unit }: ViewAxis) => (unit ? `${title} (${unit})` : title);
const sampleAt = ({ first, step }: ViewAxis, index: number) => first + index * step;
const edgesOf = (axis: ViewAxis) => [sampleAt(axis, -0.5), sampleAt(axis, axis.count - 0.5)] as const;

function Curves({ view: { title, x, unit, series, marks } }: { readonly view: CurvesView }) {
  const samples = Array.from({ length: x.count }, (_, index) => sampleAt(x, index));
  return (
    <Plot label={title} x={samples} xLabel={labelOf(x)} yLabel={unit || undefined} series={series} marks={marks} />
  );
}

function RawImage({ view: { title, x, y, unit, values, rowsAreFrames }, film }: ViewProps<ImageView>) {
  const pictures = useMemo(
    () => [{ values, width: x.count, height: y.count, extent: { x: edgesOf(x), y: edgesOf(y) } }],
    [values, x, y],
  );
  const fitted = useMemo(() => autoWindow(values), [values]);
  const [chosen, choose] = useState<GreyWindow>();
  const window = chosen ?? fitted;
  const describe = (point: Point) =>
    [x, y].map((axis, index) => `${axis.title} ${formatNumber(point[index])} ${axis.unit}`.trim()).join(', ');
  return (
    <ImageViewer
      {...{ pictures, window }}
      label={title}
      stretch
      onWindowChange={choose}
      valueUnit={unit}
      describePoint={describe}
    >
      {rowsAreFrames && (
        <LevelLine label="" y={sampleAt(y, film.position)} onDrag={(at) => film.seek((at - y.first) / y.step)} />
      )}
      <Axes xLabel={labelOf(x)} yLabel={labelOf(y)} />
      <GreyBar window={window} unit={unit} />
    </ImageViewer>
  );
}

function Points({ view, film }: ViewProps<PointsView>) {
  const { title, points, guides } = view;
  const extent = useMemo(() => extentAround([...points, ...guides.flatMap(({ line }) => line)]), [points, guides]);
  const pick = ([x, y]: Point) => {
    const distances = points.map((point) => Math.hypot(point[0] - x, point[1] - y));
    film.seek(distances.indexOf(distances.reduce((least, distance) => Math.min(least, distance))));
  };
  const onPress = (point: Point) => {
    pick(point);
    return { move: pick };
  };
  return (
    <ImageViewer label={title} pictures={[]} extent={extent} yUp cursor="crosshair" onPress={onPress}>
      <Dots view={view} film={film} />
    </ImageViewer>
  );
}

/** With a margin for the labels. */
function extentAround(points: readonly PlanePoint[]): Extent {
  const span = (axis: number) => {
    const sorted = Float64Array.from(points, (point) => point[axis]).sort();
    const [low, high] = [sorted[0], sorted[sorted.length - 1]];
    const margin = 0.05 * (high - low) || 1;
    return [low - margin, high + margin] as const;
  };
  return { x: span(0), y: span(1) };
}

function Dots({ view: { points, guides }, film }: ViewProps<PointsView>) {
  const viewport = useViewport();
  const dots = useMemo(() => points.map((point) => `M${viewport.toScreen(point)}h0`).join(''), [points, viewport]);
  const [x, y] = viewport.toScreen(points[film.position]);
  return (
    <g className="raw-points image-labels">
      <path className="dots" d={dots} />
      {guides.map(({ line, label }) => {
        const corners = line.map((point) => viewport.toScreen(point));
        const [endX, endY] = corners[corners.length - 1];
        return (
          <g key={String(corners)}>
            <polyline points={corners.join(' ')} />
            <text x={endX + 4} y={endY + 4}>
              {label}
            </text>
          </g>
        );
      })}
      <circle cx={x} cy={y} r={4} />
    </g>
  );
}
