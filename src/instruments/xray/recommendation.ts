import type { Scan } from '../../model/scan';
import { coverageOf } from '../../xray/coverage';
import { hasFewViews, missingArc } from '../../xray/coverage-warnings';
import { degrees, type Geometry } from '../../xray/geometry';
import { selectImages, statedGeometry } from '../../xray/prepare/stated-geometry';
import type { PipelineSettings } from '../../xray/settings';
import type { XraySetup } from '../../xray/setup';
import type { Problem, Recommendation } from '../instrument';

/** From the geometry alone, so it knows nothing of metal or noise. The best comes first. */
export function recommendXrayMethods(problem: Problem<XraySetup>): Recommendation[] {
  const geometry = geometryOf(problem.scan, problem.setup, problem.parameters as PipelineSettings);
  if (!geometry) return [];
  if (geometry.pitch !== 0) {
    return [
      { method: 'katsevich', reason: 'The source moves along a helix, for which this method is exact.' },
      { method: 'os-sart', reason: 'It follows any helix.' },
    ];
  }
  if (geometry.nodes)
    return [{ method: 'oped', reason: 'The columns lie at the Chebyshev nodes that it is made for.' }];
  const { angles, columns } = geometry;
  if (missingArc(geometry) > 0) {
    const arc = degrees(coverageOf(angles).length).toFixed(0);
    const isHalfExact = geometry.source && !hasFewViews(geometry) && Number(arc) >= 180;
    return [
      ...(isHalfExact
        ? [
            {
              method: 'arc-fbp',
              reason: `An arc of ${arc}° is less than a short scan, but it fixes half of the field or more exactly.`,
            },
          ]
        : []),
      {
        method: 'tv',
        reason: `An arc of ${arc}° leaves some directions unseen, and even regions are the best guess for them.`,
      },
    ];
  }
  if (hasFewViews(geometry))
    return [
      {
        method: 'tv',
        reason: `${angles.length} views of ${columns} columns would leave streaks in a filtered backprojection.`,
      },
    ];
  return [{ method: 'fbp', reason: 'The views are complete, so the fastest method loses nothing.' }];
}

/** Metal shows only in a slice, so this advice comes with the preview. `contrast` is from `suspectMetal`. */
export function metalAdvice(contrast: number | undefined): string[] {
  if (contrast === undefined) return [];
  return [
    `Some pieces absorb ${Math.round(contrast)} times as much as the rest, as metal does. If they draw streaks or dark bands, use metal-nmar.`,
  ];
}

function geometryOf(scan: Scan, setup: XraySetup, settings: PipelineSettings): Geometry | undefined {
  return scan.kind === 'projections'
    ? statedGeometry(scan, setup, settings, selectImages(scan, settings.views))
    : undefined;
}
