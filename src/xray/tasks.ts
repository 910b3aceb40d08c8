import type { AnyTask } from '../compute/task';
import { measureDrift } from './alignment/drift';
import { findLineCentre } from './alignment/line-centre';
import { readLevelLines } from './alignment/lines';
import { scoreSharpness } from './auto/sharpness';
import { countZingers, measureStripes } from './auto/symptoms';
import { timeFiltering, timeUpdate } from './fbp/estimate';
import { backprojectTiles, filterViews } from './fbp/tasks';
import { toHounsfield } from './hounsfield';
import { measureAirPatch } from './prepare/air-patch';
import { fitBlend } from './prepare/cupping';
import { findDefects } from './prepare/defects';
import { judgeExposure } from './prepare/exposure';
import { flatFieldTasks } from './prepare/flat-field';
import { readProfiles } from './prepare/sampling';
import { blendSlices, compareOverlaps } from './stack';
import { readBands, readStoredImage } from './views/pictures';
import { finishRow, storeViews } from './views/row-tasks';

/** The tasks of the pipeline that all X-ray methods share. Filtered backprojection is part of it, for `hardening=auto`. */
export const pipelineTasks: readonly AnyTask[] = [
  ...flatFieldTasks,
  judgeExposure,
  findDefects,
  readProfiles,
  measureAirPatch,
  measureDrift,
  readLevelLines,
  findLineCentre,
  fitBlend,
  countZingers,
  measureStripes,
  scoreSharpness,
  timeFiltering,
  timeUpdate,
  storeViews,
  finishRow,
  readStoredImage,
  readBands,
  filterViews,
  backprojectTiles,
  toHounsfield,
  compareOverlaps,
  blendSlices,
];
