import type { Work } from '../../compute/resources';
import type { PreparedViews } from '../views/view-supply';
import { binAndRetrieve, correctPixels, type XrayProblem } from './correct-views';
import type { Findings } from './findings';
import { selectImages, statedGeometry } from './stated-geometry';

export interface PreparedScan extends PreparedViews, Findings {}

export async function prepareScan(problem: XrayProblem, work: Work): Promise<PreparedScan> {
  const { scan, setup, settings } = problem;
  const findings: Findings = { found: {}, warnings: [] };
  const stated = statedGeometry(scan, setup, settings, selectImages(scan, settings.views));
  const pixels = await correctPixels(problem, stated, findings, work);
  const hardening = Array.isArray(settings.hardening) ? settings.hardening : undefined;
  return { ...binAndRetrieve(problem, stated, pixels), finishing: { hardening, rings: settings.rings }, ...findings };
}
