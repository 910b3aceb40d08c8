import { coverageWarnings, gridWarnings } from '../../xray/coverage-warnings';
import { estimateFbp } from '../../xray/fbp/estimate';
import { filteredBackprojection } from '../../xray/fbp/fbp';
import { completeGrid } from '../../xray/field-of-view';
import { filterSettingsSchema, pipelineSettingsSchema } from '../../xray/settings';
import { defineXrayMethod } from './xray-method';

export const fbp = defineXrayMethod({
  id: 'fbp',
  title: 'Filtered backprojection',
  summary: 'The everyday method for parallel, fan and cone beams (FDK), with short-scan and offset-detector weights.',
  parameters: pipelineSettingsSchema.extend(filterSettingsSchema.shape),
  objection: (setup) => (setup.pitch === 0 ? undefined : 'its source moves along a helix.'),
  plan(prepared, problem) {
    const { geometry } = prepared;
    const grid = completeGrid(problem.grid, geometry);
    return {
      grid,
      warnings: [...coverageWarnings(geometry), ...gridWarnings(geometry, grid)],
      estimate: (wanted, work) => estimateFbp(prepared, problem.parameters, wanted, work),
      run: (wanted, write, work) => filteredBackprojection(prepared, problem.parameters, wanted, write, work),
    };
  },
});
