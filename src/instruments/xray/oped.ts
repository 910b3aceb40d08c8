import { circle } from '../../model/drawing';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { Settings } from '../../model/recipe';
import { coverageOf } from '../../xray/coverage';
import { gridWarnings } from '../../xray/coverage-warnings';
import { hasOffsetDetector } from '../../xray/fbp/redundancy';
import { completeGrid, fieldOfView } from '../../xray/field-of-view';
import { degrees, type Geometry } from '../../xray/geometry';
import { estimateOped, expandOnDisc } from '../../xray/oped/oped';
import { type Rays, raysOf } from '../../xray/oped/rays';
import { opedSettingsSchema } from '../../xray/oped/settings';
import { opedTasks } from '../../xray/oped/tasks';
import type { PreparedScan } from '../../xray/prepare/prepare';
import { pipelineSettingsSchema } from '../../xray/settings';
import { analyseExpansion } from './analysis/oped';
import { defineXrayMethod } from './xray-method';

export const oped = defineXrayMethod({
  id: 'oped',
  title: 'Polynomial expansion (OPED)',
  summary:
    'Fits a polynomial on the disc, with no ramp filter. It suits few views of smooth objects, and objects that fill the field.',
  parameters: pipelineSettingsSchema.extend(opedSettingsSchema.shape),
  tasks: opedTasks,
  takesNodes: true,
  objection: (setup) => (setup.pitch === 0 ? undefined : 'its source moves along a helix.'),
  plan(prepared, problem) {
    const { geometry } = prepared;
    const { parameters } = problem;
    if (geometry.nodes) checkNodes(prepared, problem.given);
    const rays = raysOf(geometry, parameters);
    const whole = completeGrid(problem.grid, geometry, { ...fieldOfView(geometry), radius: rays.radius });
    const grid = isCone(geometry) ? centralPlane(whole, geometry) : whole;
    return {
      grid,
      warnings: [...scanWarnings(geometry, rays), ...gridWarnings(geometry, grid)],
      outlines: [circle(rays.radius)],
      analyse: (showing) => analyseExpansion(parameters, showing),
      estimate: (wanted, work) => estimateOped(prepared, parameters, wanted, work),
      run: (wanted, write, work) => expandOnDisc(prepared, parameters, wanted, write, work),
    };
  },
});

const isCone = ({ source, rows }: Geometry): boolean => source !== undefined && rows > 1;

function centralPlane(grid: Grid, { startZ }: Geometry): Grid {
  if (grid.size.length < 3) return grid;
  return { ...grid, size: [grid.size[0], grid.size[1], 1], centre: [grid.centre[0], grid.centre[1], startZ] };
}

/** The scanner fixes where its columns lie, and they cannot be moved or merged as equal ones can. */
function checkNodes({ geometry, unbinned }: PreparedScan, given: Settings): void {
  const isShifted = geometry.shifts?.some((shift) => shift.some((length) => length !== 0));
  const faults = {
    bin: geometry.columns !== unbinned.columns,
    'A centre or an offset': Math.abs(unbinned.offset[0]) > 1e-6 * geometry.pixel[0],
    'A roll': geometry.roll !== 0,
    'A drift or a shift': isShifted,
    radius: 'radius' in given,
    nodeType: 'nodeType' in given,
  };
  const fault = Object.entries(faults).find(([, isThere]) => isThere)?.[0];
  if (fault)
    throw new InputError(`${fault} does not apply: setup.nodes and setup.radius fix the columns. Leave it out.`);
}

function scanWarnings(geometry: Geometry, rays: Rays): string[] {
  const warnings: string[] = [];
  if (isCone(geometry)) warnings.push('oped gives only the central plane of a cone-beam scan. Use fbp for the volume.');
  if (hasOffsetDetector(geometry)) {
    warnings.push(
      `The detector is offset, and oped needs the whole object within ${rays.radius.toPrecision(4)} of the axis. Use fbp for a wider one.`,
    );
  }
  const { closed, length } = coverageOf(rays.angles, Math.PI);
  if (!closed)
    warnings.push(
      `The views cover only ${degrees(length).toFixed(0)}°, and oped needs half a turn. Expect smeared edges and wrong values.`,
    );
  return warnings;
}
