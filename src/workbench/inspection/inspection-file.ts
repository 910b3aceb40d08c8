import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { type Measurement, measurementSchema } from '../../analysis/measurement';
import { writeJsonAtomically } from '../../formats/io/file';
import { InputError } from '../../model/errors';
import { isRecord } from '../../model/recipe';
import { gridSettingsSchema } from '../../model/settings';

const inspectionFormat = 1;

const inspectionSchema = z.object({
  measurements: z.array(measurementSchema),
  /** The grid as it was before the voxel size was corrected. */
  recorded: z
    .object({ grid: gridSettingsSchema.required({ size: true, spacing: true, centre: true }), lengthUnit: z.string() })
    .optional(),
  /** What was done to the values after reconstruction, in words. */
  processing: z.array(z.string()),
});

/** What the operator has added to a result. It lies in the result's folder, and so travels with it. */
export type Inspection = z.infer<typeof inspectionSchema>;

const fileOf = (folder: string) => path.join(folder, 'inspection.json');

export async function readInspection(folder: string): Promise<Inspection> {
  const file = fileOf(folder);
  const damaged = new InputError(
    `${file} is damaged. Restore it from a backup, or delete it to drop the measurements.`,
  );
  let stored: unknown;
  try {
    stored = JSON.parse(await readFile(file, 'utf8'));
  } catch (error) {
    const isAbsent = isRecord(error) && (error.code === 'ENOENT' || error.code === 'ENOTDIR');
    if (isAbsent) return { measurements: [], processing: [] };
    throw error instanceof SyntaxError ? damaged : error;
  }
  if (isRecord(stored) && typeof stored.format === 'number' && stored.format > inspectionFormat) {
    throw new InputError(`${file} has format ${stored.format}, from a newer Tomodesk. Update to open it.`);
  }
  const parsed = inspectionSchema.safeParse(stored);
  if (!parsed.success) throw damaged;
  return parsed.data;
}

let changes: Promise<unknown> = Promise.resolve();

/** Changes run one after another, so that none is lost. A damaged or newer file is never written over. */
export function changeInspection(
  folder: string,
  change: (inspection: Inspection) => Inspection | Promise<Inspection>,
): Promise<Inspection> {
  const changed = changes.then(async () => {
    const inspection = await change(await readInspection(folder));
    await writeJsonAtomically(fileOf(folder), { format: inspectionFormat, ...inspection });
    return inspection;
  });
  changes = changed.catch(() => undefined);
  return changed;
}

export function changeMeasurements(folder: string, change: (measurements: Measurement[]) => Measurement[]) {
  return changeInspection(folder, (inspection) => ({ ...inspection, measurements: change(inspection.measurements) }));
}

/** Adds a measurement, or replaces the one with its id. */
export function saveMeasurement(folder: string, measurement: Measurement): Promise<Inspection> {
  return changeMeasurements(folder, (others) =>
    others.some(({ id }) => id === measurement.id)
      ? others.map((other) => (other.id === measurement.id ? measurement : other))
      : [...others, measurement],
  );
}
