// Voxel updates a second of whole commands, with reading and writing, beside FDK: views of 384² into 384³.
// Each time is the median of three runs.
import path from 'node:path';
import { median } from '../../src/math/summaries';
import { benchFolder, report, timeTomodesk } from '../support/bench';
import { evenAngles, writeScan } from '../support/blobs';
import { coneScan, errorOfResult } from '../support/cone-bench';

const side = 384;
const circle = coneScan(side, 360);

/** An update is one view that counts for one voxel. All three fill the same cylinder, so only the views per voxel differ. */
async function rateOf(method, scan, viewsPerVoxel) {
  const folder = benchFolder();
  const out = path.join(folder, 'result.zarr');
  const input = await writeScan(path.join(folder, 'scan'), scan);
  const command = ['reconstruct', input, '--method', method, '--threads', 2, '--out', out, '--force'];
  const seconds = median(Array.from({ length: 3 }, () => timeTomodesk(command).seconds));
  const rate = ((Math.PI / 4) * side ** 3 * viewsPerVoxel) / seconds;
  report(`${method}, billions of updates a second`, rate / 1e9);
  report(`${method}, error against the analytic object, %`, 100 * (await errorOfResult(out)), { atMost: 1 });
  return rate;
}

const fdk = await rateOf('fbp', circle, 360);
const arc = await rateOf('arc-fbp', { ...circle, angles: evenAngles(360, 200) }, 360);
report('arc-fbp, share of FDK’s rate', arc / fdk, { atLeast: 0.5 });

/** A helix at nearly the largest pitch of its rows. A π-interval is half a turn on average. */
async function helixShare(rows) {
  const [pitch, viewsPerTurn] = [1.35 * rows, 720];
  const turn = (360 * 300) / pitch + 240;
  const angles = evenAngles(Math.round((turn * viewsPerTurn) / 360), turn, -turn / 2);
  const helix = { ...circle, setup: { ...circle.setup, pitch }, rows, angles };
  return (await rateOf('katsevich', helix, viewsPerTurn / 2)) / fdk;
}

// With fewer rows a view reaches fewer voxels of each column, and aiming at the column takes more of the time.
report('katsevich, 192 rows, share of FDK’s rate', await helixShare(192), { atLeast: 0.5 });
report('katsevich, 96 rows, share of FDK’s rate', await helixShare(96));
