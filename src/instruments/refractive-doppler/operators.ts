// The attenuated ray transform A and its adjoint B (Vierus, Schuster and Hahn 2026), on the unit disc.
import { defineTask } from '../../compute/task';
import { type SparseMatrix, sparseFromRows } from '../../math/sparse';
import { angleOf, exitCosine, type Ring } from '../shared/flow-ring/ring';
import { type MediumMaps, mappedMedium } from './bent-data';
import { fillCentre, forNodesAround, nodeCount, type PolarGrid, placeOfNode } from './polar-field';
import { integrateBack, rayBackFrom, rayFrom, reachesRim, trappedError } from './rays';

/** The polar grid has a spoke for each direction. */
export interface Geometry extends Ring, PolarGrid {
  readonly maps: MediumMaps;
  readonly dead: readonly number[];
  readonly step: number;
}

/** A, with a row for each reading. Those of dead transducers are empty. */
export const traceForward = defineTask('refractive-doppler.forward', (geometry: Geometry, context): SparseMatrix => {
  const { transducers, directions, dead, step } = geometry;
  const medium = mappedMedium(geometry.maps);
  const rays = transducers * directions;
  const fillRow: Parameters<typeof sparseFromRows>[2] = (row, add) => {
    const [transducer, direction] = [Math.floor(row / directions), row % directions];
    if (exitCosine(geometry, transducer, direction) === 0 || dead.includes(transducer)) return;
    context.throwIfCancelled();
    context.reportProgress(row / rays);
    const ray = rayBackFrom(angleOf(transducer, transducers), angleOf(direction, directions));
    integrateBack(ray, medium, step, (x, y, gainX, gainY) =>
      forNodesAround(geometry, x, y, (node, weight) => {
        add(2 * node, weight * gainX);
        add(2 * node + 1, weight * gainY);
      }),
    );
  };
  return sparseFromRows(rays, 2 * nodeCount(geometry), fillRow, { precision: 'single', isShared: true });
});

/** An exit is the fractional transducer and direction at which a ray leaves, and the gain of that reading. */
export const exitLength = 3;

/** Fills in the exits of one ring, as [spoke][direction][3]. */
export const traceExits = defineTask(
  'refractive-doppler.exits',
  ({ geometry, ring, exits }: { geometry: Geometry; ring: number; exits: Float32Array }, context) => {
    const { transducers, directions, spokes } = geometry;
    const medium = mappedMedium(geometry.maps);
    const turnsOf = (x: number, y: number) => 1 + Math.atan2(y, x) / (2 * Math.PI);
    for (let spoke = 0; spoke < spokes; spoke++) {
      context.throwIfCancelled();
      const [x, y] = placeOfNode(geometry, ring * spokes + spoke);
      for (let direction = 0; direction < directions; direction++) {
        const ray = rayFrom(x, y, angleOf(direction, directions));
        if (!reachesRim(ray, medium, 2 * geometry.step)) throw trappedError();
        // A grazing ray would otherwise get an endless weight.
        const cosine = Math.max(ray.x * ray.alongX + ray.y * ray.alongY, angleOf(1, directions));
        const at = exitLength * (spoke * directions + direction);
        exits[at] = turnsOf(ray.x, ray.y) * transducers;
        exits[at + 1] = turnsOf(ray.alongX, ray.alongY) * directions;
        exits[at + 2] = Math.exp(-ray.depth) / cosine;
      }
    }
  },
);

/** The weighted reading at each exit, read bilinearly round both circles. */
export function readExits(
  { transducers, directions }: Ring,
  exits: Float32Array,
  readings: Float64Array,
): Float64Array {
  const values = new Float64Array(exits.length / exitLength);
  for (let exit = 0, at = 0; exit < values.length; exit++, at += exitLength) {
    const transducer = exits[at] | 0;
    const direction = exits[at + 1] | 0;
    const onward = exits[at + 1] - direction;
    const row = (transducer % transducers) * directions;
    const nextRow = ((transducer + 1) % transducers) * directions;
    const left = direction % directions;
    const right = left + 1 === directions ? 0 : left + 1;
    const low = readings[row + left] + onward * (readings[row + right] - readings[row + left]);
    const high = readings[nextRow + left] + onward * (readings[nextRow + right] - readings[nextRow + left]);
    values[exit] = exits[at + 2] * (low + (exits[at] - transducer) * (high - low));
  }
  return values;
}

/** What the readings carry to one ring, as [spoke][direction]. */
export type Carry = (readings: Float64Array) => (ring: number) => Float64Array;

/** B sums what is carried to each node over the directions. */
export function adjointOf(geometry: Geometry, carry: Carry): (readings: Float64Array) => Float64Array {
  const { rings, spokes, directions } = geometry;
  const { index } = mappedMedium(geometry.maps);
  const angles = Float64Array.from({ length: directions }, (_, direction) => angleOf(direction, directions));
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  return (readings) => {
    const field = new Float64Array(2 * nodeCount(geometry));
    const carriedTo = carry(readings);
    for (let ring = 1; ring <= rings; ring++) {
      const carried = carriedTo(ring);
      for (let spoke = 0; spoke < spokes; spoke++) {
        const node = ring * spokes + spoke;
        const scale = angleOf(1, directions) / index(...placeOfNode(geometry, node));
        for (let direction = 0; direction < directions; direction++) {
          const value = scale * carried[spoke * directions + direction];
          field[2 * node] += value * cosines[direction];
          field[2 * node + 1] += value * sines[direction];
        }
      }
    }
    fillCentre(geometry, field);
    return field;
  };
}
