import { stableSubsteps, Wave } from '../../math/wave';
import type { Grid } from '../../model/grid';
import { inTank, type ScatteringSetup, type Tank } from './tank';

/** The whole tank's nodes, `refine` times as close as the grid's. */
export function fineGrid({ columns, rows, cell }: Tank, { tank: walls }: ScatteringSetup, refine: number): Grid {
  return {
    size: [columns, rows].map((count) => (count - 1) * refine + 1),
    spacing: [cell / refine, cell / refine],
    centre: [(walls[0] + walls[1]) / 2, (walls[2] + walls[3]) / 2],
  };
}

/** The tank at rest, with the coefficient c at each node of its fine grid. */
export function pulseTank(tank: Tank, setup: ScatteringSetup, refine: number, coefficients: Float64Array) {
  const grid = fineGrid(tank, setup, refine);
  const speedsSquared = coefficients.map((coefficient) => 1 / coefficient);
  const fastest = Math.sqrt(speedsSquared.reduce((most, square) => Math.max(most, square)));
  const substeps = stableSubsteps(setup.timeStep, grid.spacing, fastest);
  const wave = new Wave({ ...grid, speedsSquared, sides: 'rigid', ends: 'absorbing' }, setup.timeStep / substeps);
  return {
    grid,
    wave,
    substeps,
    /** The fine node that lies on one of the result's. */
    fineNodeOf(node: number): number {
      const [column, row] = inTank(tank, node);
      return refine * (row * grid.size[0] + column);
    },
    /** Takes the step that starts at `step` steps. For one period, the top gets the flux (1 − cos ωt) / 10. */
    advance(step: number): void {
      const phase = setup.pulseFrequency * step * wave.timeStep;
      const flux = phase < 2 * Math.PI ? (1 - Math.cos(phase)) / 10 : 0;
      wave.force.fill((2 * flux) / grid.spacing[1], -grid.size[0]);
      wave.step();
    },
  };
}
