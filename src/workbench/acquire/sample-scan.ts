import type { Work } from '../../compute/resources';
import { prepareSimulation } from '../../instruments/simulation';
import { xray } from '../../instruments/xray/instrument';
import { writeSimulatedScan } from './simulate';

/** A narrow cone spares the flat flanges from cone-beam artefacts, a hard beam keeps cupping down, and many photons the noise. */
export const sampleControls = {
  preset: 'micro-ct',
  object: 'casting',
  views: 360,
  sourceToAxis: 750,
  sourceToDetector: 2700,
  current: 5,
  exposure: 1.5,
  filterThickness: 2,
  gain: 0.35,
};

/** Writes the app's sample into a new or empty folder: a cone-beam scan of a porous casting, in counts with flats and darks. */
export async function writeSampleScan(folder: string, work: Work): Promise<void> {
  await writeSimulatedScan(await prepareSimulation(xray, sampleControls, work), folder, 'Sample casting', work);
}
