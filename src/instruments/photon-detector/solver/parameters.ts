import { z } from 'zod';
import { between, count } from '../../shared/control-ranges';

const advanced = (title: string, description: string) => ({ title, description, advanced: true });

export const newtonParameters = z.strictObject({
  gamma: between(0, 1000, 1e-5).meta({
    title: 'Penalty',
    description: 'γ: the weight of differences between neighbouring photon numbers. 10⁻⁵ to 10⁻³ is usual',
  }),
  smoothing: between(0, 0.5, 0.02).meta({
    title: 'Smoothing',
    description: 'Averages each photon number over this share of itself to either side, and solves again. 0 for none',
  }),
  smoothFrom: count(0, 1e7, 100).meta({ title: 'Smooth from', description: 'The least photon number to average' }),
  stages: z
    .enum(['both', 'second'])
    .default('both')
    .meta({ title: 'Stages', labels: { both: 'Both', second: 'The second alone' } }),
  iterations: count(0, 100_000, 100).meta({ title: 'Iterations', description: 'The most Newton steps of stage two' }),
  stageOneIterations: count(0, 100_000, 30).meta(advanced('First iterations', 'The most Newton steps of stage one')),
  cgIterations: count(1, 10_000, 30).meta(advanced('CG iterations', 'The most for one Newton step')),
  cgTolerance: between(0, 0.9, 0.01).meta(
    advanced('CG tolerance', 'The fall of the residual that ends a Newton step’s search'),
  ),
  activeThreshold: between(0, 0.01, 1e-8).meta(advanced('Active threshold', 'A probability below it counts as 0')),
  switchSlope: between(0, 1000, 1e-4).meta(
    advanced('Switch slope', 'Stage one ends after a step with a slope as small'),
  ),
  kktTolerance: between(0, 1, 1e-9).meta(
    advanced('KKT tolerance', 'Stage two ends this near to the minimum’s conditions'),
  ),
  preconditioner: z
    .enum(['rowSum', 'hessian'])
    .default('rowSum')
    .meta({
      ...advanced('Preconditioner', 'The Hessian’s diagonal is the paper’s, and leaves ripples between the probes'),
      labels: { rowSum: 'Row sums', hessian: 'Hessian’s diagonal' },
    }),
});

export type NewtonParameters = z.infer<typeof newtonParameters>;

/** The Newton steps of all stages, if none ends early. */
export const mostSteps = ({ stages, stageOneIterations, iterations, smoothing }: NewtonParameters): number =>
  (stages === 'both' ? stageOneIterations : 0) + iterations * (smoothing > 0 ? 2 : 1);
