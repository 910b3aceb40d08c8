import { coverageWarnings, gridWarnings } from '../../xray/coverage-warnings';
import { estimateFbp } from '../../xray/fbp/estimate';
import { filteredBackprojection } from '../../xray/fbp/fbp';
import { gridBrick, griddedSummation } from '../../xray/fbp/gridding';
import { directSummation, type Summation } from '../../xray/fbp/summation';
import { completeGrid } from '../../xray/field-of-view';
import type { PreparedScan } from '../../xray/prepare/prepare';
import { type FilterSettings, filterSettingsSchema, pipelineSettingsSchema } from '../../xray/settings';
import type { XraySetup } from '../../xray/setup';
import type { Problem } from '../instrument';
import { defineXrayMethod, type XrayPlan } from './xray-method';

const parameters = pipelineSettingsSchema.extend(filterSettingsSchema.shape);

const helixObjection = (setup: XraySetup) => (setup.pitch === 0 ? undefined : 'its source moves along a helix.');

function planWith(summation: Summation, prepared: PreparedScan, problem: Problem<XraySetup, FilterSettings>): XrayPlan {
  const { geometry } = prepared;
  const grid = completeGrid(problem.grid, geometry);
  return {
    grid,
    warnings: [...coverageWarnings(geometry), ...gridWarnings(geometry, grid)],
    estimate: (wanted, work) => estimateFbp(prepared, problem.parameters, wanted, work, summation),
    run: (wanted, write, work) => filteredBackprojection(prepared, problem.parameters, wanted, write, work, summation),
  };
}

export const fbp = defineXrayMethod({
  id: 'fbp',
  title: 'Filtered backprojection',
  summary: 'The everyday method for parallel, fan and cone beams (FDK), with short-scan and offset-detector weights.',
  parameters,
  objection: helixObjection,
  plan: (prepared, problem) => planWith(directSummation, prepared, problem),
});

export const gridrec = defineXrayMethod({
  id: 'gridrec',
  title: 'Fourier gridding',
  summary: 'The image of filtered backprojection from a parallel beam, several times as fast on a wide detector.',
  parameters,
  tasks: [gridBrick],
  objection: (setup) => (setup.beam === 'parallel' ? helixObjection(setup) : 'its beam is not parallel.'),
  plan: (prepared, problem) => planWith(griddedSummation, prepared, problem),
});
