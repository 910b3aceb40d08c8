// Overlays carry their looks as attributes, so that a saved picture shows them as the screen does.
import type { ComponentProps } from 'react';
import { clamp, dominantAxis } from '../../../src/analysis/vectors';
import type { Triple } from '../../../src/model/grid';
import { startDrag } from '../../viewers/image/drag';
import type { Extent } from '../../viewers/image/picture';
import { useViewport } from '../../viewers/image/viewport';
import { axisColours, type Plane, type SliceName, sliceAxes } from '../../viewers/volume/plane';
import { useInspected, useView } from '../inspected';

/** The crosshair leaves this many pixels free around the voxel that it marks. */
const gap = 9;

export function Label({ colour, ...rest }: ComponentProps<'text'> & { readonly colour: string }) {
  const style = {
    fill: colour,
    stroke: '#000c',
    strokeWidth: 3,
    strokeLinejoin: 'round',
    paintOrder: 'stroke',
  } as const;
  return <text style={style} fontSize={11} fontWeight={600} {...rest} />;
}

/** Each line has the colour of the slice that it stands for. Dashed lines show a slab's faces. */
export function Crosshair({ name, plane }: { readonly name: SliceName; readonly plane: Plane }) {
  const { toScreen, width, height, scale } = useViewport();
  const { focus, slabMode, slabThickness } = useView('focus', 'slabMode', 'slabThickness');
  const [across, upward] = plane.project(focus);
  const [x, y] = toScreen([across, upward]).map((at) => Math.floor(at) + 0.5);
  const facesOf = (axis: number) =>
    [-Math.floor((slabThickness - 1) / 2) - 0.5, Math.floor(slabThickness / 2) + 0.5].map(
      (voxels) => voxels * plane.voxel[axis] * scale[axis],
    );
  const lines = [
    { line: `M${x} 0V${y - gap}M${x} ${y + gap}V${height}`, faces: facesOf(0).map((by) => `M${x + by} 0V${height}`) },
    { line: `M0 ${y}H${x - gap}M${x + gap} ${y}H${width}`, faces: facesOf(1).map((by) => `M0 ${y + by}H${width}`) },
  ];
  return lines.map(({ line, faces }, index) => (
    <g key={sliceAxes[name][index]} stroke={axisColours[sliceAxes[name][index]]} fill="none" opacity={0.7}>
      <path d={line} />
      {slabMode && <path d={faces.join('')} strokeDasharray="2 4" />}
    </g>
  ));
}

export function AxisLabels({ plane, top }: { readonly plane: Plane; readonly top: number }) {
  const { width, height } = useViewport();
  const labelOf = (direction: Triple) => {
    const axis = dominantAxis(direction);
    const prime = Math.abs(direction[axis]) < 1 - 1e-9 ? '′' : '';
    return { colour: axisColours[axis], children: `${direction[axis] > 0 ? '+' : '−'}${'XYZ'[axis]}${prime}` };
  };
  return (
    <>
      <Label x={width - 6} y={height / 2 - 6} textAnchor="end" {...labelOf(plane.right)} />
      <Label x={width / 2 + 6} y={top} {...labelOf(plane.up)} />
    </>
  );
}

export function WipeLine() {
  const { view, name, other } = useInspected();
  const viewport = useViewport();
  const { width, height } = viewport;
  const x = useView('wipe').wipe * width;
  const short = (text = '') => (text.length > 26 ? `${text.slice(0, 12)}…${text.slice(-13)}` : text);
  return (
    <>
      <path d={`M${x} 0V${height}`} stroke="#fff" />
      <circle cx={x} cy={height * 0.72} r={8} fill="#1b1e23" stroke="#fff" />
      <path d={`M${x - 2} ${height * 0.72 - 3}l-3 3l3 3m4 -6l3 3l-3 3`} stroke="#fff" fill="none" />
      <Label x={x - 6} y={height - 38} textAnchor="end" colour="#e4e7ec">
        {short(name)}
      </Label>
      <Label x={x + 6} y={height - 38} colour="#e4e7ec">
        {short(other?.name)}
      </Label>
      <path
        className="handle"
        d={`M${x} 0V${height}`}
        stroke="transparent"
        strokeWidth={14}
        cursor="ew-resize"
        onPointerDown={(press) =>
          startDrag(press, viewport, () => ({
            move: (point) => view.setState({ wipe: clamp(viewport.toScreen(point)[0] / width, 0.02, 0.98) }),
          }))
        }
      />
    </>
  );
}

export function RubberBand({ extent: { x, y } }: { readonly extent: Extent }) {
  const { toScreen } = useViewport();
  const [[left, top], [right, bottom]] = [toScreen([x[0], y[0]]), toScreen([x[1], y[1]])];
  return <path d={`M${left} ${top}H${right}V${bottom}H${left}Z`} strokeDasharray="4 3" />;
}
