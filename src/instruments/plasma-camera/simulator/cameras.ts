import { isInPolygon } from '../../../math/outlines';
import { InputError } from '../../../model/errors';
import type { Triple } from '../../../model/grid';
import { oneForEach } from '../../shared/control-ranges';
import { turned } from '../../shared/solid';
import type { Chord } from '../chords';
import type { PlasmaControls } from './controls';
import { magneticAxis, wall } from './plasma';

export interface Camera {
  readonly pinhole: Triple;
  readonly chords: readonly Chord[];
}

/** In m: how far a pinhole stands out of the wall, and the steps by which a chord looks for the other side. */
const standOff = 0.002;
const step = 0.02;
const halvings = 24;
/** A chord that is shorter looks into the wall. */
const shortestChord = 0.05;

const along = (from: Triple, direction: Triple, distance: number): Triple => [
  from[0] + distance * direction[0],
  from[1] + distance * direction[1],
  from[2] + distance * direction[2],
];

function distanceToWall(from: Triple, direction: Triple): number {
  const isInside = (distance: number) => {
    const [x, y, z] = along(from, direction, distance);
    return isInPolygon(wall, Math.sqrt(x * x + y * y), z);
  };
  let distance = 0;
  while (isInside(distance + step)) distance += step;
  for (let halving = 1; halving <= halvings; halving++)
    if (isInside(distance + step / 2 ** halving)) distance += step / 2 ** halving;
  return distance;
}

/** A unit vector, by its degrees from outboard toward up, and out of that plane. */
const heading = (poloidal: number, toroidal = 0): Triple =>
  turned(turned([1, 0, 0], [0, 0, toroidal]), [0, -poloidal, 0]);

export function camerasOf(controls: PlasmaControls): Camera[] {
  const { places } = controls;
  const [aims, fans, channels, tilts] = oneForEach(controls, 'places', ['aims', 'fans', 'channels', 'tilts']);
  const axis: Triple = [magneticAxis[0], 0, magneticAxis[1]];
  return places.map((place, camera) => {
    const pinhole = along(axis, heading(place), distanceToWall(axis, heading(place)) - standOff);
    const chords = Array.from({ length: channels[camera] }, (_, channel): Chord => {
      const turn = aims[camera] + fans[camera] * ((channel + 0.5) / channels[camera] - 0.5);
      const direction = heading(place + 180 + turn, tilts[camera]);
      const length = distanceToWall(pinhole, direction);
      if (length < shortestChord)
        throw new InputError(`The camera at ${place}° looks into the wall. Narrow its fan, or change its aim or tilt.`);
      return [pinhole, along(pinhole, direction, length)];
    });
    return { pinhole, chords };
  });
}
