// Whole commands on the GPU and on two cores of the CPU. Without a real adapter there is nothing to measure.
import path from 'node:path';
import { connectDawn } from '../../src/compute/gpu/dawn-link';
import { Gpu } from '../../src/compute/gpu/gpu';
import { benchFolder, report, timeTomodesk } from '../support/bench';
import { writeScan } from '../support/blobs';
import { coneScan, errorOfResult } from '../support/cone-bench';

async function whyNot() {
  try {
    const gpu = await Gpu.open(connectDawn, new AbortController().signal);
    gpu.close();
    console.log(`     adapter: ${gpu.adapter.name}`);
    return gpu.adapter.isSoftware ? 'the adapter is software' : undefined;
  } catch (error) {
    return error.message;
  }
}

async function measure(title, scan, options) {
  const folder = benchFolder();
  const location = await writeScan(path.join(folder, 'scan'), scan);
  const seconds = {};
  for (const device of ['cpu', 'gpu', 'auto']) {
    const out = path.join(folder, `${device}.zarr`);
    seconds[device] = timeTomodesk(['reconstruct', location, ...options, '--device', device, '--out', out]).seconds;
    report(`${title}, ${device}, seconds`, seconds[device]);
    report(`${title}, ${device}, error against the analytic object, %`, 100 * (await errorOfResult(out)));
  }
  report(`${title}, the GPU, times as fast`, seconds.cpu / seconds.gpu);
  report(`${title}, auto against the faster`, seconds.auto / Math.min(seconds.cpu, seconds.gpu), { atMost: 1.5 });
}

const reason = await whyNot();
if (reason) {
  console.log(`     Not measured: ${reason}.`);
} else {
  await measure('FDK of 512³', coneScan(512, 360), []);
  await measure('cgls of 256³', coneScan(256, 180), ['--method', 'cgls', '--set', 'iterations=10']);
}
