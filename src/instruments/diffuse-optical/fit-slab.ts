import { defineTask } from '../../compute/task';
import type { Grid } from '../../model/grid';
import { positionsAlong } from '../shared/plane-grid';
import { GalerkinModel } from './galerkin-model';
import { fitReadings, type Step } from './gauss-newton';
import type { GalerkinSettings } from './parameters';
import type { SlabSetup } from './setup';
import type { SlabData } from './slab-data';
import { measure } from './spaces';

export interface SlabProblem {
  readonly setup: SlabSetup;
  readonly data: SlabData;
  readonly settings: GalerkinSettings;
  readonly grid: Grid;
  /** The rising depths to draw the result at, in mm. One that is repeated stands for both sides of a jump. */
  readonly drawn: Float64Array;
}

export interface SlabFit {
  /** On the grid: D, and then μ if that is unknown too. They are 0 outside the slab. */
  readonly values: Float32Array;
  /** At the drawn depths. `light` has the photon density of each source. */
  readonly diffusion: Float32Array;
  readonly absorption: Float32Array;
  readonly light: readonly Float32Array[];
  /** As [source][face]: the model less the reading, over the reading. */
  readonly residuals: Float64Array;
  readonly steps: readonly Step[];
}

export const fitSlab = defineTask(
  'diffuse-optical.fit',
  ({ setup, data, settings, grid, drawn }: SlabProblem, context): SlabFit => {
    const model = new GalerkinModel(setup, data.sources, settings);
    const { unknowns, prediction, steps } = fitReadings(model, data.readings, setup.noise, settings, context);
    const coefficients = ['diffusion', 'absorption'] as const;
    const [diffusion, absorption] = coefficients.map((coefficient) =>
      Float32Array.from(drawn, (depth, index) =>
        model.coefficientAt(coefficient, unknowns, depth, drawn[index + 1] === depth ? -1 : 1),
      ),
    );
    const sampled = coefficients
      .slice(0, settings.unknowns === 'both' ? 2 : 1)
      .flatMap((coefficient) =>
        Array.from(positionsAlong(grid, 0), (depth) =>
          depth < 0 || depth > setup.length ? 0 : model.coefficientAt(coefficient, unknowns, depth),
        ),
      );
    const probes = Array.from(drawn, (depth) => model.field.at(depth).value);
    return {
      values: Float32Array.from(sampled),
      diffusion,
      absorption,
      steps,
      light: prediction.fields.map((field) => Float32Array.from(probes, (probe) => measure(probe, field))),
      residuals: prediction.readings.map((predicted, index) => predicted / data.readings[index] - 1),
    };
  },
);

const drawnSamples = 400;

/** Even samples of each cell, with both its borders. */
export function drawnDepths(length: number, cells: number): Float64Array {
  const steps = Math.ceil(drawnSamples / cells);
  return new Float64Array(cells * (steps + 1)).map(
    (_, index) => (length * (index - Math.floor(index / (steps + 1)))) / (cells * steps),
  );
}
