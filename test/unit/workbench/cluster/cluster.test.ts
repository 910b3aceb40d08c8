import { utimesSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { allocatedResources } from '../../../../src/compute/slurm';
import { openScan } from '../../../../src/formats/open-scan';
import { ArrayFolder } from '../../../../src/workbench/cluster/array-folder';
import { mergeWarnings, reconstructOnCluster } from '../../../../src/workbench/cluster/cluster-reconstruction';
import { runClusterTask } from '../../../../src/workbench/cluster/tasks';
import { planReconstruction, reconstruct } from '../../../../src/workbench/reconstruct';
import { coneSetup, evenAngles, writeScan } from '../../../support/blobs';
import { contentsOf } from '../../../support/folder-contents';
import { scratchFolder, testWork } from '../../../support/work';

/** A scheduler that runs each task as it is submitted, unless `endOf` gives it another end. */
function fakeCluster(endOf = (_index) => undefined) {
  const submissions = [];
  const states = new Map();
  async function submit({ words: [location], indices }) {
    const folder = new ArrayFolder(location);
    const { job } = await folder.readOrder();
    submissions.push([job.kind, ...indices].join(' '));
    states.clear();
    for (const index of indices) {
      const run = () =>
        runClusterTask(folder, job, index, testWork()).then(
          () => 'COMPLETED',
          () => 'FAILED',
        );
      states.set(index, endOf(index) ?? (await run()));
    }
    return '1';
  }
  const scheduler = { submit, states: async () => states, cancel: async () => {} };
  return { submissions, scheduler, command: [], mostTasks: 64, mostLocalVoxels: 20_000, report: () => {} };
}

async function prepare(recipe = {}) {
  const [folder, work] = [scratchFolder(), testWork()];
  const scan = { setup: { ...coneSetup, pixel: [3, 0.3] }, angles: evenAngles(12), rows: 141, columns: 21 };
  const location = await writeScan(path.join(folder, 'scan'), scan);
  const plan = await planReconstruction(
    await openScan({ path: location }),
    { format: 1, settings: {}, ...recipe },
    work,
  );
  const [local, out] = ['local.zarr', 'cluster.zarr'].map((name) => path.join(folder, name));
  await reconstruct(plan, { path: local }, work);
  return {
    location,
    local,
    out,
    run: (cluster) => reconstructOnCluster(plan, { path: out, format: 'zarr' }, cluster, work),
  };
}

test('a slab is tried three times, a later run submits it alone, and every file equals that of a local run', async () => {
  const { local, out, run } = await prepare();
  const failing = fakeCluster((index) => (index === 1 ? 'TIMEOUT' : undefined));
  await expect(run(failing)).rejects.toThrow(/slices 64:128 failed.*--time/);
  expect(failing.submissions).toEqual(['slabs 0 1 2', 'slabs 1', 'slabs 1']);
  const mended = fakeCluster();
  await run(mended);
  expect(mended.submissions).toEqual(['slabs 1', 'parts of the pyramid 0 1']);
  expect(contentsOf(out)).toEqual(contentsOf(local));
});

test('a method that needs the whole volume runs as one task', async () => {
  const { local, out, run } = await prepare({ method: 'cgls', settings: { iterations: 1 } });
  const cluster = fakeCluster();
  await run(cluster);
  expect(cluster.submissions[0]).toBe('slabs 0');
  expect(contentsOf(out)).toEqual(contentsOf(local));
});

test('a scan that changes while tasks wait gives no volume', async () => {
  const { location, run } = await prepare();
  const cluster = fakeCluster(
    (index) => void (index === 2 && utimesSync(path.join(location, 'projections.npy'), 1, 1)),
  );
  await expect(run(cluster)).rejects.toThrow('slices 128:141 failed');
});

test('a job that someone cancels as a whole is not submitted again', async () => {
  await expect((await prepare()).run(fakeCluster(() => 'CANCELLED'))).rejects.toThrow('was cancelled');
});

test('the warnings of the slabs are told once', () => {
  const merged = mergeWarnings([
    ['3 pixels.', 'Dim.'],
    ['4 pixels.', 'Dim.', '2 views.'],
  ]);
  expect(merged).toEqual(['About 7 pixels.', 'Dim.', '2 views.']);
});

test('a task keeps within the memory that Slurm gave it', () => {
  const { threads, memoryBytes } = allocatedResources({ SLURM_CPUS_ON_NODE: '4', SLURM_MEM_PER_CPU: '600' });
  expect([threads, memoryBytes / 2 ** 20]).toEqual([4, 1600]);
  expect(allocatedResources({})).toEqual({ threads: undefined, memoryBytes: undefined });
});
