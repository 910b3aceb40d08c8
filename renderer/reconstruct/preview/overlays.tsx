import type { PointerEvent } from 'react';
import type { Grid } from '../../../src/model/grid';
import { type Drag, startDrag } from '../../viewers/image/drag';
import { type Point, useViewport } from '../../viewers/image/viewport';
import { centredOn, facing, pointOf, spanning } from './region-shape';

interface GripProps {
  readonly name: string;
  /** In CSS pixels. */
  readonly at: Point;
  readonly onDrag: (start: Point) => Drag;
}

function Grip({ name, at, onDrag }: GripProps) {
  const viewport = useViewport();
  const onPointerDown = (event: PointerEvent) => startDrag(event, viewport, onDrag);
  return (
    <circle className="handle grip" cx={at[0]} cy={at[1]} r={5} onPointerDown={onPointerDown}>
      <title>{name}</title>
    </circle>
  );
}

const corners: readonly Point[] = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];
/** How far inside the region's top edge the grip that turns it lies, in CSS pixels. */
const turnGripInset = 22;

interface RegionProps {
  readonly region: Grid;
  readonly field: Grid;
  /** With it the region has grips. It turns a rule from the pointer's place to a region into a drag. */
  readonly reshape?: (regionAt: (point: Point) => Grid) => Drag;
}

/** The outline of the result's grid, with what lies outside it shaded. */
export function RegionOverlay({ region, field, reshape }: RegionProps) {
  const { toScreen, width, height } = useViewport();
  const place = (point: Point) => toScreen(pointOf(region, point));
  const outline = `M${corners.map(place).join('L')}Z`;
  const [middle, top] = [place([0, 0]), place([0, 1])];
  const share = turnGripInset / Math.hypot(top[0] - middle[0], top[1] - middle[1]);
  const turnGrip = place([0, share < 0.5 ? 1 - share : 1 + share]);
  return (
    <g>
      <path className="region-shade" d={`M0,0H${width}V${height}H0Z${outline}`} />
      <path d={outline} />
      {reshape && (
        <>
          <path d={`M${top}L${turnGrip}`} />
          <Grip name="Turn the region" at={turnGrip} onDrag={() => reshape((point) => facing(region, point))} />
          <Grip name="Move the region" at={middle} onDrag={() => reshape((point) => centredOn(region, field, point))} />
          {corners.map(([x, y]) => (
            <Grip
              key={`${x},${y}`}
              name="Resize the region"
              at={place([x, y])}
              onDrag={() => reshape((point) => spanning(region, field, pointOf(region, [-x, -y]), point))}
            />
          ))}
        </>
      )}
    </g>
  );
}

type Line = readonly [Point, Point];

export function ProfileOverlay({ line: [from, to], onChange }: { readonly line: Line; onChange(line: Line): void }) {
  const { toScreen } = useViewport();
  return (
    <g className="profile-line">
      <path d={`M${toScreen(from)}L${toScreen(to)}`} />
      <Grip
        name="Start of the profile"
        at={toScreen(from)}
        onDrag={() => ({ move: (point) => onChange([point, to]) })}
      />
      <Grip name="End of the profile" at={toScreen(to)} onDrag={() => ({ move: (point) => onChange([from, point]) })} />
    </g>
  );
}

export function DiscOverlay({ middle, radius }: { readonly middle: Point; readonly radius: number }) {
  const { toScreen, scale } = useViewport();
  const [x, y] = toScreen(middle);
  return <circle cx={x} cy={y} r={radius * scale[0]} />;
}
