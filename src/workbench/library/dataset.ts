import { z } from 'zod';
import { sizeOf } from '../../model/grid';
import { recipeSchema } from '../../model/recipe';
import { largestArrayOf, type Scan } from '../../model/scan';
import type { VolumeHeader } from '../../model/volume';

export const datasetFormat = 1;

export const scanSourceSchema = z.object({
  path: z.string().min(1),
  choices: z.record(z.string(), z.string()).optional(),
});

const common = {
  id: z.string(),
  name: z.string(),
  /** A few words on its size, to show without opening it. */
  summary: z.string(),
  /** ISO 8601, as is `removed`. */
  created: z.string(),
  removed: z.string().optional(),
};

const scanRecordSchema = z.object({
  ...common,
  kind: z.literal('scan'),
  source: scanSourceSchema,
  modality: z.string(),
  /** The settings as the operator last left them. */
  recipe: recipeSchema,
});

const volumeRecordSchema = z.object({
  ...common,
  kind: z.literal('volume'),
  path: z.string(),
  /** The scan that it was reconstructed from. Absent for a volume that was opened from a file. */
  scanId: z.string().optional(),
});

export const datasetSchema = z.discriminatedUnion('kind', [scanRecordSchema, volumeRecordSchema]);

export type ScanRecord = z.infer<typeof scanRecordSchema>;
export type VolumeRecord = z.infer<typeof volumeRecordSchema>;
export type Dataset = ScanRecord | VolumeRecord;

export const pathOf = (dataset: Dataset): string => (dataset.kind === 'scan' ? dataset.source.path : dataset.path);

export function withPath<Kind extends Dataset>(dataset: Kind, path: string): Kind {
  return dataset.kind === 'scan' ? { ...dataset, source: { ...dataset.source, path } } : { ...dataset, path };
}

export function summariseScan(scan: Scan): string {
  if (scan.kind === 'arrays')
    return [scan.modality, largestArrayOf(scan)?.shape.join(' × ')].filter(Boolean).join(', ');
  const { count, columns, rows } = scan.projections;
  const planned = scan.plannedFrames === undefined ? '' : ` of ${scan.plannedFrames}`;
  return `${count}${planned} views, ${columns} × ${rows}`;
}

export function summariseVolume({ grid }: VolumeHeader): string {
  return sizeOf(grid).slice(0, grid.size.length).join(' × ');
}
