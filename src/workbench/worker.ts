// The entry point of the worker threads: every task of the product, and the means to open files.

import { analysisTasks } from '../analysis/tasks';
import type { AnyTask, ScanReference } from '../compute/task';
import { createTaskRunner } from '../compute/task-runner';
import { openScan } from '../formats/open-scan';
import { openVolume } from '../formats/open-volume';
import { zarrTasks } from '../formats/zarr/tasks';
import { instruments } from '../instruments/instruments';
import type { Scan } from '../model/scan';
import { readWatchedViews } from './acquire/watched-views';
import { readBinned } from './export/binning';
import { importTasks } from './import/pictures';
import { drawThumbnail } from './library/thumbnail';

const tasks: readonly AnyTask[] = [
  ...instruments.flatMap((instrument) => instrument.methods.flatMap((method) => method.tasks)),
  ...instruments.flatMap((instrument) => instrument.simulator.tasks),
  ...zarrTasks,
  ...importTasks,
  drawThumbnail,
  readBinned,
  readWatchedViews,
  ...analysisTasks,
];

const scansKeptOpen = 4;
const openScans = new Map<number, Scan>();

async function openScanOnce({ opening, ...source }: ScanReference): Promise<Scan> {
  if (opening === undefined) return openScan(source);
  const scan = openScans.get(opening) ?? (await openScan(source));
  openScans.delete(opening);
  openScans.set(opening, scan);
  for (const oldest of [...openScans.keys()].slice(0, -scansKeptOpen)) openScans.delete(oldest);
  return scan;
}

export default createTaskRunner(tasks, { openScan: openScanOnce, openVolume });
