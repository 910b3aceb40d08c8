import type { Work } from '../../compute/resources';
import { InputError } from '../../model/errors';
import type { Recipe } from '../../model/recipe';
import type { Scan } from '../../model/scan';
import type { XrayProblem } from '../../xray/prepare/correct-views';
import { type PreparedScan, prepareScan } from '../../xray/prepare/prepare';
import type { PipelineSettings } from '../../xray/settings';
import type { XraySetup } from '../../xray/setup';
import type { Problem } from '../instrument';
import { poseProblem } from '../problem';
import { xrayProblemOf } from './xray-method';

/** An X-ray scan with a recipe laid over it and checked. */
export function poseXrayProblem(scan: Scan, recipe: Recipe): XrayProblem {
  if (scan.modality !== 'xray')
    throw new InputError(`${scan.source.path} is not an X-ray scan, and has no axis or views to correct.`);
  return xrayProblemOf(poseProblem(scan, recipe).problem as Problem<XraySetup, PipelineSettings>);
}

/** The aligned geometry and the corrections of an X-ray scan, whatever the recipe's method. */
export function prepareXrayScan(scan: Scan, recipe: Recipe, work: Work): Promise<PreparedScan> {
  return prepareScan(poseXrayProblem(scan, recipe), work);
}
