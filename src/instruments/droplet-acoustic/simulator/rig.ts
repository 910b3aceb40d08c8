import type { Triple } from '../../../model/grid';
import type { RigPart } from '../../simulator';
import type { DropletControls } from './controls';
import { flashesOf } from './sources';

const mostDrawnRows = 14;

/** The raster round the sources, the hydrophone, and on the mount `positioner` the needle with its droplet and its path. */
export function dropletRig(controls: DropletControls): RigPart[] {
  const { raster, spacing, receiver } = controls;
  const [width, depth, height] = raster.map((count) => count * spacing);
  const unit = Math.max(width, depth, height);
  const rod = (role: RigPart['role'], [x, y, z]: Triple, thickness: number, length: number): RigPart => ({
    role,
    shape: 'cylinder',
    centre: [x, y, z + length / 2],
    size: [thickness * unit, thickness * unit, length],
  });
  const ball = (role: RigPart['role'], centre: Triple, across: number): RigPart => ({
    role,
    shape: 'ellipsoid',
    centre,
    size: [across, across, across],
  });
  const rows = Math.min(raster[1], mostDrawnRows);
  const path = Array.from({ length: rows }, (_, row): [Triple, Triple] => {
    const y = depth * ((row + 0.5) / rows - 0.5);
    return [
      [-width / 2, y, 0],
      [width / 2, y, 0],
    ];
  });
  const moving: RigPart[] = [
    ball('source', [0, 0, 0], 0.07 * unit),
    rod('frame', [0, 0, 0], 0.02, 0.9 * unit),
    rod('frame', [0, 0, 0.9 * unit], 0.22, 0.25 * unit),
    { role: 'beam', shape: 'rays', lines: path },
  ];
  return [
    { role: 'object', shape: 'box', centre: [0, 0, 0], size: [width, depth, height] },
    ...flashesOf(controls).map(({ centre, size }) => ball('detail', centre, 1.6 * size)),
    ...moving.map((part) => ({ ...part, mount: 'positioner' })),
    ball('detector', receiver, 0.2 * unit),
    rod('detector', receiver, 0.08, 0.9 * unit),
    { role: 'beam', shape: 'rays', lines: [[[0, 0, 0], receiver]] },
  ];
}
