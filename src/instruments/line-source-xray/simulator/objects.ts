// Objects are drawn in a square from −1 to 1 about the middle of the tunnel, with values per unit of that length.
import type { RailSetup } from '../setup';
import type { RailControls } from './controls';

/** A value in 1/mm at a place in mm. */
export type Field = (x: number, y: number) => number;

/** An ellipse whose value falls smoothly to 0 at its rim. The larger its `flatness`, the later it starts to. */
export interface Blob {
  readonly centre: readonly [number, number];
  readonly radii: readonly [number, number];
  readonly height: number;
  readonly flatness: number;
}

const bump = (x: number, y: number, radius: number, height: number): Blob => ({
  centre: [x, y],
  radii: [radius, radius],
  height,
  flatness: 1,
});

/** The bumps are those of the paper's tests. */
export const blobsOf: Partial<Record<RailControls['object'], readonly Blob[]>> = {
  crate: [
    { centre: [-0.42, -0.3], radii: [0.42, 0.5], height: 1, flatness: 2 },
    { centre: [0.5, -0.42], radii: [0.3, 0.38], height: 1.4, flatness: 2 },
    { centre: [0.22, 0.42], radii: [0.4, 0.42], height: 0.8, flatness: 2 },
  ],
  emitters: [bump(-0.33, -0.15, 0.5, 1), bump(0.4, 0.22, 0.42, 1.3)],
  bump: [bump(0, 0, 0.2, 1)],
  bumps: [bump(-0.4, 0, 0.2, -6), bump(-0.1, -0.43, 0.23, 5), bump(0.4, 0, 0.18, 6)],
};

function blobAt({ centre, radii, height, flatness }: Blob, x: number, y: number): number {
  const square = ((x - centre[0]) / radii[0]) ** 2 + ((y - centre[1]) / radii[1]) ** 2;
  if (square >= 1) return 0;
  const reach = square ** flatness;
  return height * Math.exp(-reach / (1 - reach));
}

function ringAt(object: RailControls['object'], x: number, y: number): number {
  const distance = Math.abs(x) + Math.abs(y);
  if (distance <= 0.3 || distance >= 0.6) return 0;
  return object === 'signed-ring' ? Math.sign(y) : Number(x > 0 || y > 0);
}

export const drumRadius = 0.95;

export const unitOf = ({ halfWidth, near, far }: RailSetup): number => Math.min(halfWidth, (far - near) / 2);

/** The object, and the absorber about it. */
export function fieldsOf({ object, absorber }: RailControls, setup: RailSetup): { density: Field; absorption: Field } {
  const [unit, middle] = [unitOf(setup), (setup.near + setup.far) / 2];
  const inTunnel =
    (field: Field): Field =>
    (x, y) =>
      field(x / unit, (y - middle) / unit) / unit;
  const blobs = blobsOf[object];
  return {
    density: inTunnel((x, y) => blobs?.reduce((sum, blob) => sum + blobAt(blob, x, y), 0) ?? ringAt(object, x, y)),
    absorption: inTunnel((x, y) => (x * x + y * y < drumRadius ** 2 ? absorber / (2 * drumRadius) : 0)),
  };
}
