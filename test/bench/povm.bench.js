// Detector tomography over 10⁵ photon numbers, as whole commands: one solve on two threads, and what the second thread gains.
import path from 'node:path';
import { openNpyArray } from '../../src/formats/npy/array';
import { fidelities } from '../../src/instruments/photon-detector/measures';
import { mean } from '../../src/math/summaries';
import { benchFolder, report, timeTomodesk } from '../support/bench';
import { simulateScan, truthOf } from '../support/experiment';

const largestMean = 315 ** 2;
const scan = simulateScan('photon-detector', { preset: 'large', probes: 316, largestMean });
const result = path.join(benchFolder(), 'povm.npy');
const solve = (threads, settings) =>
  timeTomodesk([
    'reconstruct',
    scan,
    '--threads',
    threads,
    '--out',
    result,
    '--force',
    ...settings.flatMap((pair) => ['--set', pair]),
  ]);

const [one, two] = [1, 2].map((threads) => solve(threads, ['stageOneIterations=10', 'iterations=20', 'smoothing=0']));
report('a short solve on one thread, seconds', one.seconds);
report('speed-up by a second thread', one.seconds / two.seconds, { atLeast: 1.3 });

const { seconds, peakBytes } = solve(2, ['iterations=30']);
const { shape, read } = await openNpyArray(result);
report('photon numbers', shape[1], { atLeast: 1e5 });
report('whole solve with iterations=30, seconds', seconds);
report('peak memory, MB', peakBytes / 1e6);
const judged = fidelities(await read(), await truthOf(scan), shape[1], largestMean).filter(Number.isFinite);
report('mean infidelity', 1 - mean(judged), { atMost: 0.0031 });
