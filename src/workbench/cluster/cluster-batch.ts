import path from 'node:path';
import type { RunOptions } from '../../compute/pool';
import type { BatchEntry, BatchRow, BatchRules } from '../batch/batch';
import { createStage, releaseStage } from '../output/stages';
import { ArrayFolder } from './array-folder';
import { type Cluster, runJobArray } from './job-array';
import type { ScansJob } from './tasks';

/** Each scan is one task. A fault in a scan is that task's answer, so only a task that dies is submitted again. */
export async function runBatchOnCluster(
  entries: readonly BatchEntry[],
  rules: BatchRules,
  cluster: Cluster,
  options: RunOptions,
): Promise<BatchRow[]> {
  const stage = await createStage(path.join(path.dirname(entries[0].out), 'slurm'));
  try {
    const job: ScansJob = { kind: 'scans', rules, parts: entries };
    const outcomes = await runJobArray<BatchRow>(new ArrayFolder(stage), job, cluster, options);
    return outcomes.map((outcome) =>
      'output' in outcome ? outcome.output : { state: 'failed', notes: [outcome.fault] },
    );
  } finally {
    await releaseStage(stage, false);
  }
}
