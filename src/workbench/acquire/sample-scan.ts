import type { Work } from '../../compute/resources';
import { prepareSimulation } from '../../instruments/simulation';
import { xray } from '../../instruments/xray/instrument';
import { writeSimulatedScan } from './simulate';

/** A long exposure at a low gain keeps the noise down, and a hard beam the cupping. */
const sampleControls = {
  preset: 'micro-ct',
  object: 'casting',
  views: 360,
  exposure: 1.5,
  gain: 0.35,
  filterThickness: 2,
};

/** Writes the app's sample into a new or empty folder: a cone-beam scan of a porous casting, in counts with flats and darks. */
export async function writeSampleScan(folder: string, work: Work): Promise<void> {
  await writeSimulatedScan(await prepareSimulation(xray, sampleControls, work), folder, 'Sample casting', work);
}
