import { referTo } from '../../compute/task';
import { norm } from '../../math/vectors';
import type { Method } from '../instrument';
import { bytesIn, solvedPlan } from '../shared/solved-plan';
import { analyseSlab } from './analysis';
import { drawnDepths, fitSlab, type SlabFit, type SlabProblem } from './fit-slab';
import { type GalerkinParameters, galerkinParameters, withDefaults } from './parameters';
import { depthHeader, type SlabSetup } from './setup';
import { readSlabData } from './slab-data';

export const galerkinOptical: Method<SlabSetup, GalerkinParameters> = {
  id: 'galerkin-optical',
  title: 'Galerkin depth profile',
  summary: 'Fits a piecewise polynomial or a spline to the light at both faces (Epshteyn, Khan and Rivière).',
  parameters: galerkinParameters,
  tasks: [fitSlab],
  async plan(problem, work) {
    const { scan, setup, parameters } = problem;
    const data = await readSlabData(problem, work);
    const settings = withDefaults(parameters);
    const header = depthHeader(setup, problem.grid, settings.unknowns === 'both');
    const slab = { setup, data, settings, grid: header.grid, drawn: drawnDepths(setup.length, settings.cells) };
    return solvedPlan(problem, work, {
      id: 'galerkin-optical',
      header,
      warnings: data.warnings,
      async solve(options) {
        const fit = await work.pool.run(fitSlab, slab, options);
        return { ...fit, warnings: fitWarnings(fit, slab) };
      },
      async analyse(fit, focus, asked) {
        const rival = { ...slab, settings: withOtherBasis(parameters) };
        const key = [fitSlab.name, referTo(scan), setup, parameters];
        const other = await asked.cache.remember(key, () => asked.pool.run(fitSlab, rival, asked), bytesIn);
        return analyseSlab(slab, fit, { basis: rival.settings.basis, fit: other }, focus);
      },
    });
  },
};

/** The other basis takes its own usual cells, step and iterations. */
function withOtherBasis({ cells: _cells, step: _step, iterations: _iterations, ...shared }: GalerkinParameters) {
  return withDefaults({ ...shared, basis: shared.basis === 'spline' ? 'discontinuous' : 'spline' });
}

/** The misfit is tolerated up to this many times the noise, plus what the elements cannot show. */
const toleratedMisfit = 3;
const modelError = 1e-3;

function fitWarnings({ residuals, diffusion }: SlabFit, { setup }: SlabProblem): string[] {
  const warnings: string[] = [];
  const misfit = norm(residuals) / Math.sqrt(residuals.length);
  if (misfit > toleratedMisfit * setup.noise + modelError) {
    const [found, noise] = [misfit, setup.noise].map((share) => (100 * share).toPrecision(2));
    warnings.push(
      `The profile misses the readings by ${found} %, and their noise is ${noise} %. Check the setup, or try other cells, or unknowns=both.`,
    );
  }
  if (diffusion.some((value) => value <= 0))
    warnings.push('The profile is not positive on the border of a cell. Try other cells, or basis=spline.');
  return warnings;
}
