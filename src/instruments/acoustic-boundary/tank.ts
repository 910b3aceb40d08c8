import { z } from 'zod';
import type { PlanePoint } from '../../model/drawing';
import { InputError } from '../../model/errors';
import { type Grid, positionAt } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { checkGridAxes, gridOnEdges } from '../shared/plane-maps';

export const tankSetupSchema = z.strictObject({
  timeStep: z.number().positive().meta({ title: 'Time step', unit: 'µs' }),
});

export type TankSetup = z.infer<typeof tankSetupSchema>;

/** The flat face of one transducer. */
export interface Face {
  readonly middle: PlanePoint;
  /** Outward, of length 1. */
  readonly normal: PlanePoint;
  readonly length: number;
}

/** A rigid rectangle. */
export interface Tank {
  readonly centre: PlanePoint;
  readonly extent: PlanePoint;
}

/** The point so many lengths along a face from its middle. */
export const alongFace = ({ middle, normal, length }: Face, share: number): PlanePoint => [
  middle[0] - share * length * normal[1],
  middle[1] + share * length * normal[0],
];

const tolerance = 1e-3;

/** The rectangle that the faces tile. The method needs the wave on the whole wall, so any gap is refused. */
export function tankOf(faces: readonly Face[], path: string): Tank {
  const ranges = [0, 1].map((axis) => {
    const places = faces.map(({ middle }) => middle[axis]);
    return [Math.min(...places), Math.max(...places)];
  });
  const [centre, extent] = [ranges.map(([low, high]) => (low + high) / 2), ranges.map(([low, high]) => high - low)];
  const perimeter = 2 * (extent[0] + extent[1]);
  const isOnWall = ({ middle, normal }: Face) =>
    Math.abs(Math.hypot(...normal) - 1) < tolerance &&
    [0, 1].some(
      (axis) => Math.abs((middle[axis] - centre[axis]) * normal[axis] - extent[axis] / 2) < tolerance * extent[axis],
    );
  const total = (weightOf: (face: Face) => number) =>
    faces.reduce((sum, face) => sum + face.length * weightOf(face), 0);
  const gap = Math.hypot(total(() => 1) - perimeter, ...[0, 1].map((axis) => total(({ normal }) => normal[axis])));
  if (!(gap < tolerance * perimeter) || faces.some(({ length }) => length <= 0))
    throw new InputError(
      `The faces of ${path} do not tile a closed rectangle. Check data.positions, data.normals and data.lengths. ` +
        'Sources may be missing, but receivers may not.',
    );
  const astray = faces.findIndex((face) => !isOnWall(face));
  if (astray >= 0)
    throw new InputError(
      `Face ${astray} of ${path} is not on the wall, or data.normals is no outward unit vector there.`,
    );
  return { centre: [centre[0], centre[1]], extent: [extent[0], extent[1]] };
}

const usualCells = 40;

/** About square cells, with the outer nodes on the wall. */
export function tankGrid({ centre, extent }: Tank): Grid {
  const size = extent.map((length) => 1 + Math.max(8, Math.round((usualCells * length) / Math.max(...extent))));
  return gridOnEdges(size, extent, [...centre]);
}

export function speedHeader(tank: Tank, given: Partial<Grid> = {}): VolumeHeader {
  checkGridAxes(given, 2);
  const fitting = given.spacing?.map((step, axis) => 1 + Math.floor(tank.extent[axis] / step + tolerance));
  const size = given.size ?? fitting ?? tankGrid(tank).size;
  const spacing = given.spacing ?? size.map((count, axis) => tank.extent[axis] / Math.max(1, count - 1));
  const grid = { size, spacing, centre: given.centre ?? [...tank.centre] };
  const sticksOut = (axis: number) =>
    [0, size[axis] - 1].some(
      (end) =>
        Math.abs(positionAt(grid, axis, end) - tank.centre[axis]) >
        (0.5 + tolerance) * tank.extent[axis] + spacing[axis] / 2,
    );
  if (sticksOut(0) || sticksOut(1))
    throw new InputError(
      `The grid reaches beyond the tank of ${tank.extent.join(' × ')}. Give it in the unit of data.positions.`,
    );
  if (Math.max(...size) > 1024)
    throw new InputError(`The grid has ${size.join(' × ')} nodes. Take at most 1024 a side.`);
  return { grid, lengthUnit: 'mm', quantity: 'Sound speed', valueUnit: 'mm/µs', colourMap: 'Viridis' };
}
