import type { Work } from '../../compute/resources';
import { mean, median, quantile, spreadOut } from '../../math/summaries';
import { hasOffsetDetector } from '../fbp/redundancy';
import type { Geometry } from '../geometry';
import type { PipelineSettings } from '../settings';
import { hasScale } from '../setup';
import type { PreparedViews } from '../views/view-supply';
import { alignGeometry } from './align';
import { binAndRetrieve, correctPixels, type KeyedCorrection, type XrayProblem } from './correct-views';
import { fitCupping } from './cupping';
import type { Findings } from './findings';
import { allViews, midPlaneRows, profilesOf } from './sampling';
import { selectImages, statedGeometry } from './stated-geometry';

export interface PreparedScan extends PreparedViews, Findings {
  /** The aligned geometry before binning, in whose pixels `centre` counts. */
  readonly unbinned: Geometry;
}

/** Settles a scan's geometry and corrections, reading no more of it than the automatic settings need. */
export async function prepareScan(problem: XrayProblem, work: Work): Promise<PreparedScan> {
  const { scan, setup, settings } = problem;
  const findings: Findings = { found: {}, warnings: [] };
  if (!hasScale(setup))
    findings.warnings.push(
      'The pixel size is not known, so lengths are in pixels and values in 1/pixel. Set setup.pixel for millimetres.',
    );
  const stated = statedGeometry(scan, setup, settings, selectImages(scan, settings.views));
  const pixels = await correctPixels(problem, stated, findings, work);
  const unbinned = await alignGeometry(stated, pixels, settings, findings, work);
  if (await isTruncated(unbinned, pixels, work)) {
    findings.warnings.push(
      'The object is wider than the view. Shapes inside are right, but values are shifted, most of all near the rim.',
    );
  }
  const views = { ...binAndRetrieve(problem, unbinned, pixels), finishing: { rings: settings.rings } };
  const hardening = await settleHardening(views, settings.hardening, findings, work);
  return { ...views, finishing: { ...views.finishing, hardening }, unbinned, ...findings };
}

const viewsToCheck = 8;
/** An edge of the view that is darker than this share of the darkest ray is covered by the object. */
const coveredShare = 0.15;

/** The short side of an offset detector is meant to cut the object. */
async function isTruncated(geometry: Geometry, { correction, key }: KeyedCorrection, work: Work): Promise<boolean> {
  const rows = midPlaneRows(geometry, 5);
  const covers = await work.cache.remember(['edges', key, rows], async () => {
    const profiles = await profilesOf({ correction, views: spreadOut(allViews(correction), viewsToCheck), rows }, work);
    const darkest = mean(profiles.map((profile) => quantile(profile, 0.98)));
    const width = Math.ceil(geometry.columns / 100);
    return [(line: Float32Array) => line.subarray(0, width), (line: Float32Array) => line.subarray(-width)].map(
      (edgeOf) => profiles.filter((profile) => median(edgeOf(profile)) > coveredShare * darkest).length > 1,
    );
  });
  return hasOffsetDetector(geometry) ? covers[geometry.offset[0] > 0 ? 1 : 0] : covers.includes(true);
}

/** A single material is this even, or better, once its cupping is gone. */
export const evenMaterial = 0.15;

async function settleHardening(
  views: PreparedViews,
  setting: PipelineSettings['hardening'],
  findings: Findings,
  work: Work,
): Promise<number[] | undefined> {
  if (setting === 'off' || setting === 0) return undefined;
  if (setting !== 'auto') return Array.isArray(setting) ? setting : [1, setting];
  const fit = await work.cache.remember(['cupping', views.correctionKey, views.geometry], () =>
    fitCupping(views, work),
  );
  if (!fit || fit.strength <= 0) {
    findings.found.hardening = 'off';
    findings.warnings.push('No cupping could be measured in the mid-plane, so beam hardening is not corrected.');
    return undefined;
  }
  if (fit.unevennessAfter > evenMaterial)
    findings.warnings.push(
      'The mid-plane does not look like one material, which hardening=auto assumes. Check a line profile.',
    );
  findings.found.hardening = [1, fit.strength];
  return [1, fit.strength];
}
