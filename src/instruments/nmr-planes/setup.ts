import { z } from 'zod';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import { limits } from '../../model/limits';
import type { VolumeHeader } from '../../model/volume';

export const planeSetupSchema = z.strictObject({
  planeSpacing: z.number().positive().meta({ title: 'Plane spacing', unit: 'mm' }),
  planeOffset: z.number().default(0).meta({
    title: 'Plane offset',
    description: 'The distance of the middle plane from the origin',
    unit: 'mm',
  }),
  slabWidth: z.number().min(0).default(0).meta({
    title: 'Slab width',
    description: 'The thickness that each sample averages over; 0 for true planes. It is not deconvolved',
    unit: 'mm',
  }),
});

export type PlaneSetup = z.infer<typeof planeSetupSchema>;

/** The signed distance of a plane from the origin, in mm. */
export const planePosition = ({ planeSpacing, planeOffset }: PlaneSetup, planes: number, plane: number): number =>
  planeOffset + (plane - (planes - 1) / 2) * planeSpacing;

const mostDefaultVoxels = 128;

/** What is not given comes from a cube around the measured planes, with voxels no finer than their spacing. */
export function densityHeader(setup: PlaneSetup, planes: number, given: Partial<Grid> = {}): VolumeHeader {
  const short = (['size', 'spacing', 'centre'] as const).find((key) => given[key] && given[key].length !== 3);
  if (short) throw new InputError(`grid.${short} needs three numbers, for x, y and z: the result is a volume.`);
  const width = (planes - 1) * setup.planeSpacing;
  const count = given.size ? Math.max(...given.size) : Math.min(planes - 1, mostDefaultVoxels);
  const spacing = given.spacing ?? [width / count, width / count, width / count];
  const size = given.size ?? spacing.map((step) => Math.max(1, Math.round(width / step)));
  if (Math.max(...size) > limits.pixelsPerSide)
    throw new InputError(`grid.spacing gives ${size.join(' × ')} voxels. Make it larger, or give grid.size.`);
  const grid = { ...given, size, spacing, centre: given.centre ?? [0, 0, 0] };
  return { grid, lengthUnit: 'mm', quantity: 'Spin density', valueUnit: '' };
}
