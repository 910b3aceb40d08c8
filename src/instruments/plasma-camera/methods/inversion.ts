import { z } from 'zod';
import type { SparseMatrix } from '../../../math/sparse';
import type { Analysis, Focus } from '../../raw-data';
import { excludeSchema } from '../../shared/channels';
import { between } from '../../shared/control-ranges';
import type { Chord } from '../chords';
import type { Vessel } from '../vessel';

export const commonParameters = z.strictObject({
  exclude: excludeSchema,
  misfit: between(0.001, 1000, 1).meta({
    title: 'Misfit',
    description: 'The mean squared residual to aim at, in units of the errors. More gives a smoother image',
  }),
});

export type CommonParameters = z.infer<typeof commonParameters>;

/** The chords in use, and what they see. */
export interface Sight {
  readonly vessel: Vessel;
  readonly chords: readonly Chord[];
  readonly errors: Float64Array;
  /** K: the geometry matrix, with each row divided by its error. */
  readonly geometry: SparseMatrix;
  /** The value of |K g − f|² to aim at. */
  readonly target: number;
  throwIfCancelled(): void;
}

/** How misfit and roughness trade against each other in one frame. */
export interface TradeOff {
  /** The eigenvalues μ of K Ω⁻¹ Kᵀ, and the data along their vectors. */
  readonly strengths: Float64Array;
  readonly components: Float64Array;
  /** The 1/λ that was chosen. */
  readonly weight: number;
  /** Where the search stopped, if no λ gives the target misfit. */
  readonly end?: 'smoothest' | 'roughest';
}

export interface FrameFit {
  /** As [Z][R], in W/m³. */
  readonly image: Float64Array;
  readonly tradeOff?: TradeOff;
}

/** One way from signals to emissivity. */
export interface Inversion<Parameters extends CommonParameters> {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly parameters: z.ZodObject & z.ZodType<Parameters>;
  /** It cannot use chords that leave their poloidal plane. */
  readonly isPoloidalOnly?: boolean;
  /** Refuses settings that do not suit the vessel, and warns of those that it cannot follow. */
  check?(vessel: Vessel, parameters: Parameters): string[];
  /** Does what frames with the same errors share. The function that it gives takes f: the signals over their errors. */
  prepare(sight: Sight, parameters: Parameters): (data: Float64Array) => FrameFit;
  /** Pictures of its own workings. They must be quick. */
  explain(vessel: Vessel, parameters: Parameters, focus: Focus): Omit<Analysis, 'figures'>;
}
