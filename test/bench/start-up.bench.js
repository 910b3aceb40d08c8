// `tomodesk info` on a small scan, beside a Node that does nothing. Each is the median of nine runs.
import path from 'node:path';
import { median } from '../../src/math/summaries';
import { benchFolder, report, timeCommand, timeTomodesk } from '../support/bench';
import { writeScan } from '../support/blobs';
import { coneScan } from '../support/cone-bench';

const scan = await writeScan(path.join(benchFolder(), 'scan'), coneScan(32, 36));
const medianSeconds = (run) => median(Array.from({ length: 9 }, () => run().seconds));
const bare = medianSeconds(() => timeCommand(process.execPath, ['-e', '0']));
report('node -e 0, seconds', bare);
report(
  'info, seconds',
  medianSeconds(() => timeTomodesk(['info', scan])),
  { atMost: Number((3 * bare + 0.1).toFixed(3)) },
);
