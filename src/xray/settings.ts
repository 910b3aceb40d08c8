import { z } from 'zod';

const auto = z.literal('auto');
const off = z.literal('off');

/** How the stored images become views. */
const readingSettings = {
  angles: z
    .union([z.strictObject({ first: z.number(), step: z.number() }), z.array(z.number())])
    .optional()
    .meta({
      title: 'Angles',
      description: 'The angle of each image, where the scan gives none or the wrong ones',
      accepts: '{"first":0,"step":0.5}, a list of degrees, or the name of a text file',
      unit: '°',
      group: 'Images',
    }),
  reverse: z.boolean().default(false).meta({
    title: 'Reverse rotation',
    description: 'The table turned the other way',
    group: 'Images',
  }),
  transpose: z.boolean().default(false).meta({
    title: 'Transpose',
    description: 'Swaps rows and columns, for a rotation axis that lies horizontally in the images',
    group: 'Images',
  }),
  flipColumns: z.boolean().default(false).meta({
    title: 'Flip columns',
    description: 'Mirrors the images left to right, after any transposing',
    group: 'Images',
    advanced: true,
  }),
  flipRows: z.boolean().default(false).meta({
    title: 'Flip rows',
    description: 'Mirrors the images top to bottom, after any transposing',
    group: 'Images',
    advanced: true,
  }),
  views: z
    .string()
    .regex(/^\d*:\d*(:([1-9]\d*)?)?$/)
    .optional()
    .meta({
      title: 'Views',
      description: 'The views to use, counted from 0 and without END',
      accepts: 'FIRST:END:STEP, such as 0:360:2 or ::4',
      group: 'Images',
      advanced: true,
    }),
  air: z.union([auto, z.number().positive()]).default('auto').meta({
    title: 'Air',
    description: 'The counts of the open beam, for a scan with no flats',
    accepts: 'auto, or a number of counts',
    unit: 'counts',
    group: 'Images',
  }),
  bin: z.literal([1, 2, 3, 4, 8]).default(1).meta({
    title: 'Binning',
    description: 'Averages squares of detector pixels',
    group: 'Images',
  }),
};

const alignmentSettings = {
  centre: z.union([auto, z.number()]).optional().meta({
    title: 'Centre',
    description: 'The column that the axis projects onto in the middle row, from 0, after turning and before binning',
    accepts: 'auto, or a column',
    unit: 'px',
    group: 'Alignment',
  }),
  roll: z
    .union([auto, z.number().min(-45).max(45)])
    .optional()
    .meta({
      title: 'Roll',
      description: 'The turn of the detector in its own plane',
      accepts: 'auto, or up to 45 degrees either way',
      unit: '°',
      group: 'Alignment',
    }),
  drift: z
    .union([off, auto, z.tuple([z.number(), z.number()])])
    .default('off')
    .meta({
      title: 'Drift',
      description: 'How far the image moves between the first view and its repeat; it is spread evenly over the views',
      accepts: 'off, auto, or [columns,rows]',
      unit: 'px',
      group: 'Alignment',
      advanced: true,
    }),
};

const correctionSettings = {
  zingers: z.boolean().default(false).meta({
    title: 'Remove zingers',
    description: 'Replaces single bright spots by the median of their neighbours',
    group: 'Corrections',
  }),
  defects: z.boolean().default(false).meta({
    title: 'Repair defect pixels',
    description:
      'Finds pixels that stand out view after view, such as hot or stuck ones. Dead ones are always repaired',
    group: 'Corrections',
  }),
  airPatch: z
    .union([off, auto, z.tuple([z.int().min(0), z.int().min(1)])])
    .default('off')
    .meta({
      title: 'Air patch',
      description: 'Scales each view by its own air, which removes a drift of the source',
      accepts: 'off, auto, or [firstColumn,endColumn]',
      group: 'Corrections',
    }),
  deltaBeta: z.number().min(0).default(0).meta({
    title: 'Phase retrieval δ/β',
    description: 'Paganin’s filter. Larger is smoother, 100 to 1000 is usual, and 0 is off',
    group: 'Corrections',
    advanced: true,
  }),
  hardening: z
    .union([off, auto, z.number().min(0).max(1), z.array(z.number()).min(1).max(8)])
    .default('off')
    .meta({
      title: 'Beam hardening',
      description: 'Replaces each line integral p by a polynomial in p. One number a stands for p + a p²',
      accepts: 'off, auto, a strength from 0 to 1, or the coefficients [a1,a2,…] of p, p², …',
      group: 'Corrections',
    }),
  rings: z.enum(['off', 'sorting', 'all', 'wavelet']).default('off').meta({
    title: 'Rings',
    description: 'sorting removes narrow stripes, all also dead and wide ones, wavelet is Münch’s filter',
    group: 'Corrections',
  }),
};

const resultSettings = {
  stitch: z.boolean().default(false).meta({
    title: 'Join stacked parts',
    description: 'Makes one volume of all parts of a stacked scan, matched and blended where they overlap',
    group: 'Result',
  }),
  water: z.number().positive().optional().meta({
    title: 'Water',
    description: 'The attenuation of water. With it, the result is in Hounsfield units',
    unit: '1/mm',
    group: 'Result',
    advanced: true,
  }),
  airAttenuation: z.number().optional().meta({
    title: 'Air attenuation',
    description: 'What air reconstructs to, if not 0. It becomes −1000 HU',
    unit: '1/mm',
    group: 'Result',
    advanced: true,
  }),
};

/** The settings that every X-ray method takes, in the order of the pipeline. */
export const pipelineSettingsSchema = z.strictObject({
  ...readingSettings,
  ...alignmentSettings,
  ...correctionSettings,
  ...resultSettings,
});

export type PipelineSettings = z.infer<typeof pipelineSettingsSchema>;

/** The settings of methods that apply a ramp filter. */
export const filterSettingsSchema = z.strictObject({
  filter: z.enum(['ramp', 'shepp-logan', 'cosine', 'hamming', 'hann']).default('shepp-logan').meta({
    title: 'Filter',
    description: 'From the sharpest (ramp) to the least noisy (hann)',
    group: 'Filter',
  }),
  cutoff: z.number().min(0.01).max(1).default(1).meta({
    title: 'Cut-off',
    description: 'Where the filter ends, as a share of the Nyquist frequency',
    group: 'Filter',
  }),
});

export type FilterSettings = z.infer<typeof filterSettingsSchema>;
