import path from 'node:path';
import { z } from 'zod';
import { writeJsonAtomically } from '../../formats/io/file';
import { groupAttributes, readResultRecord } from '../../formats/zarr/metadata';
import { InputError } from '../../model/errors';
import { changeInspection } from './inspection-file';

export const voxelSizeSchema = z.object({
  spacing: z.array(z.number().min(1e-12).max(1e12)).min(1).max(3),
  lengthUnit: z.string().min(1).max(20),
});

/**
 * Gives a result another voxel size, or without one its recorded size again.
 *
 * It goes into the result's own metadata, so that exports and other programs get it too. Grey values stay as they
 * are. The answers of measurements are dropped, since they no longer hold.
 */
export async function correctVoxelSize(folder: string, voxelSize?: z.infer<typeof voxelSizeSchema>): Promise<void> {
  const record = await readResultRecord(folder);
  if (!record?.finished)
    throw new InputError(`The voxel size of ${folder} cannot be changed: it is not a finished result.`);
  const { grid, lengthUnit } = record.header;
  if (voxelSize && voxelSize.spacing.length !== grid.size.length) {
    throw new InputError(`${folder} has ${grid.size.length} axes. Give a voxel size for each.`);
  }
  // The recorded size is safe on disk before the metadata changes.
  const { recorded = record.header } = await changeInspection(folder, (inspection) => ({
    ...inspection,
    recorded: inspection.recorded ?? {
      grid: { ...grid, size: [...grid.size], spacing: [...grid.spacing], centre: [...grid.centre] },
      lengthUnit,
    },
    measurements: inspection.measurements.map((measurement) => ({ ...measurement, answer: undefined })),
  }));
  const spacing = voxelSize?.spacing ?? recorded.grid.spacing;
  const centre = recorded.grid.centre.map((position, axis) => position * (spacing[axis] / recorded.grid.spacing[axis]));
  const header = {
    ...record.header,
    grid: { ...grid, spacing, centre },
    exactRegion: record.header.exactRegion?.map(
      ([x, y]) => [(x * spacing[0]) / grid.spacing[0], (y * spacing[1]) / grid.spacing[1]] as const,
    ),
    lengthUnit: (voxelSize ?? recorded).lengthUnit,
  };
  await writeJsonAtomically(path.join(folder, '.zattrs'), groupAttributes({ ...record, header }));
  if (!voxelSize) await changeInspection(folder, (inspection) => ({ ...inspection, recorded: undefined }));
}
