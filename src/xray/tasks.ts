import type { AnyTask } from '../compute/task';
import { backprojectTiles, filterViews } from './fbp/tasks';
import { toHounsfield } from './hounsfield';
import { measureAirPatch } from './prepare/air-patch';
import { findDefects } from './prepare/defects';
import { judgeExposure } from './prepare/exposure';
import { flatFieldTasks } from './prepare/flat-field';
import { readProfiles } from './prepare/sampling';
import { readBands, readStoredImage } from './views/pictures';
import { finishRow, storeViews } from './views/row-tasks';

/** The tasks of the pipeline that all X-ray methods share. Filtered backprojection is part of it, for `hardening=auto`. */
export const pipelineTasks: readonly AnyTask[] = [
  ...flatFieldTasks,
  judgeExposure,
  findDefects,
  readProfiles,
  measureAirPatch,
  storeViews,
  finishRow,
  readStoredImage,
  readBands,
  filterViews,
  backprojectTiles,
  toHounsfield,
];
