import type { Triple } from '../../../model/grid';
import type { Pose, Solid } from '../../shared/solid';
import type { RigPart } from '../../simulator';
import type { XrayControls } from './controls';
import type { ScannedObject } from './exposure';
import { angleOf, exactOutlineOf, heightAt } from './geometry';

export interface Extent {
  readonly radius: number;
  readonly bottom: number;
}

const curvedSegments = 16;
/** A window draws no more than this many of an object's solids. */
const mostDrawn = 300;

/** The machine to scale, except that a parallel beam is cut short. Its mounts are `gantry` and `stage`. */
export function rigOf(controls: XrayControls, object: ScannedObject, extent: Extent): RigPart[] {
  const { beam, columns, rows, pixel, moves } = controls;
  const span = Math.max(Math.max(columns, rows) * pixel, 2 * extent.radius);
  const sourceAt = beam === 'parallel' ? 2.2 * span : controls.sourceToAxis;
  const distance = beam === 'parallel' ? 3.4 * span : controls.sourceToDetector;
  const unit = distance / 20;
  const gantry = [
    ...sourceParts(controls, sourceAt, unit),
    ...detectorParts(controls, sourceAt, distance),
    ...(moves === 'gantry' ? armParts(controls, Math.max(sourceAt + 1.5 * unit, distance - sourceAt), unit) : []),
  ];
  const floor = Math.min(extent.bottom, (-rows * pixel) / 2) - 2 * unit;
  const post = (x: number, top: number, width: number): RigPart => ({
    role: 'frame',
    shape: 'cylinder',
    centre: [x, 0, (floor + top) / 2],
    size: [width, width, top - floor],
  });
  const plate = 2.1 * extent.radius;
  const bench: RigPart[] = [
    {
      role: 'frame',
      shape: 'box',
      centre: [sourceAt - distance / 2 + unit, 0, floor - unit / 6],
      size: [distance + 5 * unit, 3 * unit, unit / 3],
    },
    post(sourceAt + 2 * unit, 0, unit),
    post(sourceAt - distance - unit / 2, 0, 0.7 * unit),
    post(0, extent.bottom - plate / 12, plate / 2.5),
    {
      role: 'frame',
      mount: 'stage',
      shape: 'cylinder',
      centre: [0, 0, extent.bottom - plate / 20],
      size: [plate, plate, plate / 12],
    },
  ];
  return [
    ...gantry.map((part) => ({ ...part, mount: 'gantry' })),
    ...(moves === 'object' ? bench : []),
    ...[...objectParts(object, extent), ...exactRegionParts(controls, extent)].map((part) => ({
      ...part,
      mount: 'stage',
    })),
  ];
}

export function posesOf(controls: XrayControls, view: number): Record<string, Pose> {
  const angle = angleOf(controls, view);
  const gantryTurn = controls.moves === 'gantry' ? angle : 0;
  return {
    gantry: { turn: gantryTurn, shift: [0, 0, 0] },
    stage: { turn: gantryTurn - angle, shift: [0, 0, -heightAt(controls, angle)] },
  };
}

function sourceParts({ beam, columns, rows, pixel }: XrayControls, x: number, unit: number): RigPart[] {
  const snout: Solid =
    beam === 'parallel'
      ? {
          shape: 'box',
          centre: [x + unit / 2, 0, 0],
          size: [unit, 1.2 * columns * pixel, (rows + 0.2 * columns) * pixel],
        }
      : { shape: 'cylinder', centre: [x + unit / 2, 0, 0], size: [0.6 * unit, 0.6 * unit, unit], rotation: [0, 90, 0] };
  return [
    { role: 'source', ...snout },
    {
      role: 'source',
      shape: 'cylinder',
      centre: [x + 2 * unit, 0, 0],
      size: [1.7 * unit, 1.7 * unit, 2.4 * unit],
      rotation: [0, 90, 0],
    },
  ];
}

function detectorParts(controls: XrayControls, sourceAt: number, distance: number): RigPart[] {
  const { beam, detector, columns, rows, pixel, offset } = controls;
  const segments = detector === 'curved' ? curvedSegments : 1;
  const width = (columns * pixel) / segments;
  const height = Math.max(rows * pixel, distance / 200);
  const depth = distance / 50;
  const bendAt = (u: number) => (detector === 'curved' ? u / distance : 0);
  const placeAt = (u: number, v: number, behind = 0): Triple => [
    sourceAt - (distance + behind) * Math.cos(bendAt(u)),
    detector === 'curved' ? (distance + behind) * Math.sin(bendAt(u)) : u,
    v,
  ];
  const edges = Array.from({ length: segments + 1 }, (_, edge) => offset + (edge - segments / 2) * width);
  const panels = edges.slice(1).flatMap((edge): RigPart[] => {
    const u = edge - width / 2;
    const rotation = [0, 0, (-bendAt(u) * 180) / Math.PI] as const;
    return [
      { role: 'detector', shape: 'box', centre: placeAt(u, 0), size: [depth / 4, width, height], rotation },
      {
        role: 'frame',
        shape: 'box',
        centre: placeAt(u, 0, 0.6 * depth),
        size: [depth, width + depth, height + depth],
        rotation,
      },
    ];
  });
  const outline = [
    ...edges.map((u) => placeAt(u, height / 2)),
    ...edges.map((u) => placeAt(u, -height / 2)).reverse(),
    placeAt(edges[0], height / 2),
  ];
  const lines = outline.map((end): [Triple, Triple] => [
    beam === 'parallel' ? [sourceAt, end[1], end[2]] : [sourceAt, 0, 0],
    end,
  ]);
  return [...panels, { role: 'beam', shape: 'rays', lines, filled: true }];
}

/** A C that joins source and detector, or a closed ring for a machine that makes whole turns. */
function armParts(
  { arc, sourceToAxis, sourceToDetector, beam }: XrayControls,
  radius: number,
  unit: number,
): RigPart[] {
  const isRing = Math.abs(arc) >= 360 || beam === 'parallel';
  const shift = isRing ? 0 : Math.max(0, radius + sourceToAxis - sourceToDetector - unit) / 2;
  const reach = isRing ? radius + unit : radius - shift;
  const step = 5;
  return Array.from({ length: (isRing ? 360 : 180) / step }, (_, index) => {
    const degrees = step * (index + 0.5);
    const radians = (degrees * Math.PI) / 180;
    return {
      role: 'frame',
      shape: 'box',
      centre: [shift + reach * Math.cos(radians), reach * Math.sin(radians), 0],
      size: [0.7 * unit, ((reach + 0.4 * unit) * step * Math.PI) / 180, 1.2 * unit],
      rotation: [0, 0, degrees],
    };
  });
}

/** Above the object, the outline of what a short arc reconstructs exactly. */
function exactRegionParts(controls: XrayControls, { bottom }: Extent): RigPart[] {
  const outline = exactOutlineOf(controls) ?? [];
  const corner = (i: number): Triple => [...outline[i % outline.length], -1.02 * bottom];
  return outline.length === 0
    ? []
    : [{ role: 'beam', shape: 'rays', lines: outline.map((_, i): [Triple, Triple] => [corner(i), corner(i + 1)]) }];
}

function objectParts(object: ScannedObject, { radius, bottom }: Extent): RigPart[] {
  if (object.kind !== 'solids') {
    const size = [2 * radius, 2 * radius, -2 * bottom] as const;
    return [{ role: 'object', shape: 'cylinder', centre: [0, 0, 0], size }];
  }
  return object.bodies.slice(0, mostDrawn).map(({ shape, centre, size, rotation, material, density }) => ({
    role: material === 0 && density > 0 ? 'object' : 'detail',
    shape,
    centre,
    size,
    rotation,
  }));
}
