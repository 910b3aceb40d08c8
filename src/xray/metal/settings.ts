import { z } from 'zod';

const group = 'Metal';
const solving = 'Iterations';

export const metalSettingsSchema = z.strictObject({
  metalThreshold: z.number().positive().optional().meta({
    title: 'Metal above',
    description: 'If empty, five times the bulk material or a quarter of the densest, whichever is more',
    unit: '1/mm',
    group,
  }),
});

const positive = (usual: number, title: string, description: string) =>
  z.number().positive().default(usual).meta({ title, description, group: solving, advanced: true });

/** What the total-variation baseline and the weighted model share. */
export const solverSettingsSchema = z.strictObject({
  strength: z.number().positive().default(0.4).meta({
    title: 'Strength',
    description: 'Of the smoothing. Less keeps faint detail, and more streaks',
    group,
  }),
  upperBound: z.number().positive().optional().meta({
    title: 'Upper bound',
    description: 'No value exceeds it. If empty, 1.5 times the densest value before correction',
    unit: '1/mm',
    group,
    advanced: true,
  }),
  solver: z
    .enum(['fullySplit', 'preconditioned'])
    .default('fullySplit')
    .meta({
      title: 'Solver',
      description: 'Fully split gives a good image sooner, and preconditioned settles sooner',
      labels: { fullySplit: 'Fully split' },
      group: solving,
    }),
  iterations: z.int().min(1).max(100_000).default(500).meta({
    title: 'Iterations',
    description: 'At most',
    group: solving,
  }),
  tolerance: z.number().min(0).max(1).default(9e-5).meta({
    title: 'Tolerance',
    description: 'It stops once an iteration changes the image by less than this share',
    group: solving,
    advanced: true,
  }),
  sigma1: positive(0.02, 'Image step', 'σ₁ of the fully split solver'),
  eta: positive(1e-4, 'Rounding', 'η, which rounds off the penalty at small gradients'),
});

export const modelSettingsSchema = z.strictObject({
  weights: z.enum(['adaptive', 'binary', 'none']).default('adaptive').meta({
    title: 'Ray weights',
    description: 'adaptive discards the worst rays through metal, binary all of them, and none keeps every ray',
    group,
  }),
  alpha: z.number().min(0).max(1).default(0.75).meta({
    title: 'Edge keeping',
    description: 'α of the penalty L1 − αL2. At 0 it is anisotropic total variation',
    group,
  }),
  highLevel: z.number().min(0).max(1).default(0.94).meta({
    title: 'Starved above',
    description: 'Rays through metal above this share of the largest line integral are discarded',
    group,
    advanced: true,
  }),
  weightFloor: z.number().min(1e-6).default(0.5).meta({
    title: 'Weight floor',
    description: 'Rays with a smaller line integral get no more weight than this one',
    group,
    advanced: true,
  }),
  tau: positive(0.01, 'Concave step', 'τ, the step for the dual of the L2 term'),
});

export type MetalSettings = z.infer<typeof metalSettingsSchema>;
export type SolverSettings = z.infer<typeof solverSettingsSchema>;
export type ModelSettings = z.infer<typeof modelSettingsSchema>;
