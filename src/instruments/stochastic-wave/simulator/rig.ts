import { positionAt } from '../../../model/grid';
import type { RigPart } from '../../simulator';
import { rimNodes, type Side, sides } from '../membrane';
import type { MembraneControls } from './controls';
import { sensorGrid } from './release';
import { type Membrane, shapeOf } from './shapes';

const meshLines = 17;

/** The starting shape as a wire mesh. */
function meshOf(membrane: Membrane, relief: number): RigPart {
  const { width, height } = membrane.controls;
  const shape = shapeOf(membrane);
  const nodes = Array.from({ length: meshLines ** 2 }, (_, node) => {
    const [x, y] = [
      (width * (node % meshLines)) / (meshLines - 1),
      (height * Math.floor(node / meshLines)) / (meshLines - 1),
    ];
    return [x, y, shape(x, y)];
  });
  const scale = relief / (Math.max(...nodes.map(([, , z]) => Math.abs(z))) || 1);
  const points = nodes.map(([x, y, z]) => [x, y, scale * z] as const);
  const lines = points.flatMap((from, node) => [
    ...(node % meshLines > 0 ? [[from, points[node - 1]] as const] : []),
    ...(node >= meshLines ? [[from, points[node - meshLines]] as const] : []),
  ]);
  return { role: 'beam', shape: 'rays', lines };
}

function sensorsOf(controls: MembraneControls, side: Side, unit: number): RigPart[] {
  const grid = sensorGrid(controls);
  const nodes = rimNodes(grid, [side]);
  const tall = controls[`${side}Slopes`] ? 0.1 : 0.04;
  return nodes
    .filter((_, index) => index % Math.ceil(nodes.length / 16) === 0)
    .map(({ column, row }) => ({
      role: 'detector',
      shape: 'cylinder',
      size: [0.04 * unit, 0.04 * unit, tall * unit],
      centre: [positionAt(grid, 0, column), positionAt(grid, 1, row), (tall * unit) / 2],
    }));
}

/** A membrane in its frame, on a shaker. Sensors that also read the slope are taller. */
export function membraneRig(membrane: Membrane): RigPart[] {
  const { controls } = membrane;
  const { width, height } = controls;
  const unit = Math.min(width, height);
  const slab = (role: RigPart['role'], z: number, beyond: number, thickness: number): RigPart => ({
    role,
    shape: 'box',
    centre: [width / 2, height / 2, z * unit],
    size: [width + beyond * unit, height + beyond * unit, thickness * unit],
  });
  return [
    meshOf(membrane, 0.25 * unit),
    slab('object', -0.14, 0.06, 0.28),
    slab('frame', -0.3, 0.16, 0.04),
    {
      role: 'source',
      shape: 'cylinder',
      centre: [width / 2, height / 2, -0.52 * unit],
      size: [0.6 * unit, 0.6 * unit, 0.4 * unit],
    },
    ...sides.flatMap((side) => sensorsOf(controls, side, unit)),
  ];
}
