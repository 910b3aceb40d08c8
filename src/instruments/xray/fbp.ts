import type { Slab } from '../../model/volume';
import { coverageWarnings, gridWarnings } from '../../xray/coverage-warnings';
import { estimateFbp } from '../../xray/fbp/estimate';
import { filteredBackprojection } from '../../xray/fbp/fbp';
import { gridBrick, griddedSummation } from '../../xray/fbp/gridding';
import { fbpOnChosenDevice } from '../../xray/fbp/on-gpu';
import type { Summation } from '../../xray/fbp/summation';
import { completeGrid } from '../../xray/field-of-view';
import { suspectMetal } from '../../xray/metal/suspicion';
import type { PreparedScan } from '../../xray/prepare/prepare';
import { type FilterSettings, filterSettingsSchema, pipelineSettingsSchema } from '../../xray/settings';
import type { XraySetup } from '../../xray/setup';
import type { Problem } from '../instrument';
import { metalAdvice } from './recommendation';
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
    async run(wanted, write, work, { slices, isPreview }) {
      // A zoomed preview may hold nothing but a dense part, and says little about the bulk.
      const isJudged = isPreview && wanted.size[0] * wanted.spacing[0] > (grid.size[0] * grid.spacing[0]) / 2;
      const advice: string[] = [];
      const judge = async (slab: Slab) => {
        advice.push(...metalAdvice(await work.pool.run(suspectMetal, slab.values, { signal: work.signal })));
        await write(slab);
      };
      const warnings = summation
        ? await filteredBackprojection(
            prepared,
            problem.parameters,
            wanted,
            isJudged ? judge : write,
            work,
            summation,
            slices,
          )
        : await fbpOnChosenDevice(prepared, problem.parameters, wanted, isJudged ? judge : write, work, slices);
      return [...warnings, ...advice];
    },
  };
}

export const fbp = defineXrayMethod({
  id: 'fbp',
  title: 'Filtered backprojection',
  summary: 'The everyday method for parallel, fan and cone beams (FDK), with short-scan and offset-detector weights.',
  parameters,
  tasks: [suspectMetal],
  usesGpu: true,
  objection: helixObjection,
  plan: (prepared, problem) => planOf(prepared, problem),
});

export const gridrec = defineXrayMethod({
  id: 'gridrec',
  title: 'Fourier gridding',
  summary: 'The image of filtered backprojection from a parallel beam, several times as fast on a wide detector.',
  parameters,
  tasks: [gridBrick, suspectMetal],
  objection: (setup) => (setup.beam === 'parallel' ? helixObjection(setup) : 'its beam is not parallel.'),
  plan: (prepared, problem) => planOf(prepared, problem, griddedSummation),
});
