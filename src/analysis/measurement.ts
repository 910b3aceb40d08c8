import { z } from 'zod';

export const tripleSchema = z.tuple([z.number(), z.number(), z.number()]).readonly();
const whole = (least: number) => z.tuple([z.int().min(least), z.int().min(least), z.int().min(least)]).readonly();
export const boxSchema = z.object({ start: whole(0), size: whole(1) });

/** Points are voxel indices, so that a measurement stays on its feature when the voxel size is corrected. */
const drawn = (points: number) => ({
  points: z.array(tripleSchema).length(points),
  /** Unit directions of the plane that it was drawn on: to the right, and up. */
  axes: z.tuple([tripleSchema, tripleSchema]).readonly(),
});

/** Each region is drawn by two opposite corners, and is `depth` voxels thick. */
const regions = { shape: z.enum(['ellipse', 'rectangle']), depth: z.int().min(1).max(32_768) };

/** A cavity smaller than 2 × 2 × 2 voxels cannot be told from noise. */
export const defaultMinimumVoxels = 8;

export const questionSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('distance'), ...drawn(2) }),
  z.object({ kind: z.literal('angle'), ...drawn(3) }),
  /** `width` voxels are averaged across the line. */
  z.object({ kind: z.literal('profile'), ...drawn(2), width: z.int().min(1).max(1000) }),
  z.object({ kind: z.literal('region'), ...drawn(2), ...regions }),
  /** A feature, then its background. */
  z.object({ kind: z.literal('contrast'), ...drawn(4), ...regions }),
  z.object({ kind: z.literal('statistics'), box: boxSchema.optional() }),
  z.object({ kind: z.literal('mtf'), box: boxSchema.optional(), slice: z.int().min(0).optional() }),
  z.object({ kind: z.literal('fsc'), around: tripleSchema.optional() }),
  z.object({
    kind: z.literal('porosity'),
    box: boxSchema.optional(),
    threshold: z.number().optional(),
    minimumVoxels: z.int().min(1).optional(),
    /** Counts whole voxels, and leaves out the part-filled ones around a pore. */
    wholeVoxels: z.boolean().optional(),
  }),
]);

/** What is to be measured. */
export type Question = z.infer<typeof questionSchema>;
export type QuestionOf<Kind extends Question['kind']> = Extract<Question, { kind: Kind }>;
export type DrawnQuestion = Extract<Question, { points: unknown }>;

const figureSchema = z.object({
  /** Its name in JSON. */
  key: z.string(),
  label: z.string(),
  /** Null where the data give none. */
  value: z.number().nullable(),
  unit: z.string(),
});

const curveSchema = z.object({
  style: z.enum(['lines', 'bars']),
  /** Places on the horizontal axis where figures were read off. */
  marks: z.array(z.number()).optional(),
  /** The first column is the horizontal axis. */
  columns: z.array(z.object({ label: z.string(), unit: z.string(), values: z.array(z.number().nullable()) })).min(2),
});

const poreSchema = z.object({ centre: tripleSchema, voxels: z.number(), volume: z.number(), diameter: z.number() });

export const answerSchema = z.object({
  /** The first is the headline. */
  figures: z.array(figureSchema),
  curve: curveSchema.optional(),
  /** The largest pores, largest first, with their centres as voxel indices. */
  pores: z.array(poreSchema).optional(),
  /** The definition used. */
  method: z.string(),
  warnings: z.array(z.string()),
});

export type Figure = z.infer<typeof figureSchema>;
export type Curve = z.infer<typeof curveSchema>;
export type Pore = z.infer<typeof poreSchema>;
export type Answer = z.infer<typeof answerSchema>;

export const measurementSchema = z.object({
  id: z.string().max(100),
  name: z.string().max(500),
  layer: z.int().min(0),
  question: questionSchema,
  /** Absent until it is measured, and after the voxel size changes. */
  answer: answerSchema.optional(),
});

export type Measurement = z.infer<typeof measurementSchema>;

export const kindTitles: Record<Question['kind'], string> = {
  distance: 'Distance',
  angle: 'Angle',
  profile: 'Profile',
  region: 'Region',
  contrast: 'Contrast',
  statistics: 'Statistics',
  mtf: 'MTF',
  fsc: 'FSC',
  porosity: 'Porosity',
};

export const isDrawn = (question: Question): question is DrawnQuestion => 'points' in question;

export function figure(key: string, label: string, value: number | undefined, unit = ''): Figure {
  return { key, label, value: value !== undefined && Number.isFinite(value) ? value : null, unit };
}

export function column(label: string, unit: string, values: ArrayLike<number>): Curve['columns'][number] {
  return { label, unit, values: Array.from(values, (value) => (Number.isFinite(value) ? value : null)) };
}

/** The unit of a length, an area or a volume. */
export const unitPower = (lengthUnit: string, axes: number): string => lengthUnit + ['', '', '²', '³'][axes];
