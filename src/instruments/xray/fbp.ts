import { coverageWarnings, gridWarnings } from '../../xray/coverage-warnings';
import { estimateFbp } from '../../xray/fbp/estimate';
import { filteredBackprojection } from '../../xray/fbp/fbp';
import { gridBrick, griddedSummation } from '../../xray/fbp/gridding';
import { fbpOnChosenDevice } from '../../xray/fbp/on-gpu';
import type { Summation } from '../../xray/fbp/summation';
import { completeGrid } from '../../xray/field-of-view';
import type { PreparedScan } from '../../xray/prepare/prepare';
import { type FilterSettings, filterSettingsSchema, pipelineSettingsSchema } from '../../xray/settings';
import type { XraySetup } from '../../xray/setup';
import type { Problem } from '../instrument';
import { defineXrayMethod, type XrayPlan } from './xray-method';

const parameters = pipelineSettingsSchema.extend(filterSettingsSchema.shape);

const helixObjection = (setup: XraySetup) => (setup.pitch === 0 ? undefined : 'its source moves along a helix.');

/** Without a summation of its own, it runs on the chosen device. */
function planOf(prepared: PreparedScan, problem: Problem<XraySetup, FilterSettings>, summation?: Summation): XrayPlan {
  const { geometry } = prepared;
  const grid = completeGrid(problem.grid, geometry);
  return {
    grid,
    warnings: [...coverageWarnings(geometry), ...gridWarnings(geometry, grid)],
    estimate: (wanted, work) => estimateFbp(prepared, problem.parameters, wanted, work, summation),
    partsSlices: true,
    run: (wanted, write, work, { slices }) =>
      summation
        ? filteredBackprojection(prepared, problem.parameters, wanted, write, work, summation, slices)
        : fbpOnChosenDevice(prepared, problem.parameters, wanted, write, work, slices),
  };
}

export const fbp = defineXrayMethod({
  id: 'fbp',
  title: 'Filtered backprojection',
  summary: 'The everyday method for parallel, fan and cone beams (FDK), with short-scan and offset-detector weights.',
  parameters,
  usesGpu: true,
  objection: helixObjection,
  plan: (prepared, problem) => planOf(prepared, problem),
});

export const gridrec = defineXrayMethod({
  id: 'gridrec',
  title: 'Fourier gridding',
  summary: 'The image of filtered backprojection from a parallel beam, several times as fast on a wide detector.',
  parameters,
  tasks: [gridBrick],
  objection: (setup) => (setup.beam === 'parallel' ? helixObjection(setup) : 'its beam is not parallel.'),
  plan: (prepared, problem) => planOf(prepared, problem, griddedSummation),
});
