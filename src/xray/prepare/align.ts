import type { Work } from '../../compute/resources';
import { roundTo } from '../../math/scalar';
import { InputError } from '../../model/errors';
import { endsWithRepeat, measureDrift, withDrift } from '../alignment/drift';
import { findAxis } from '../alignment/find-axis';
import { centreOf, type Geometry, type Pair, radians, withAxis } from '../geometry';
import type { PipelineSettings } from '../settings';
import type { KeyedCorrection } from './correct-views';
import type { Findings } from './findings';

/** A drift of fewer pixels than this does no visible harm. */
export const harmlessDrift = 0.5;

/** The unbinned geometry with its drift, centre and roll settled. */
export async function alignGeometry(
  stated: Geometry,
  pixels: KeyedCorrection,
  settings: PipelineSettings,
  findings: Findings,
  work: Work,
): Promise<Geometry> {
  const geometry = await settleDrift(stated, pixels, settings.drift, findings, work);
  const [findsCentre, findsRoll] = [settings.centre === 'auto', settings.roll === 'auto'];
  if (!findsCentre && !findsRoll) return geometry;

  // One bright spot can outweigh a whole line. And the search ignores a given centre, so moving that need not repeat it.
  const correction = { ...pixels.correction, zingers: true };
  const searched = findsCentre ? geometry : withAxis(geometry, (geometry.columns - 1) / 2, geometry.roll);
  const axis = await work.cache.remember(['axis', pixels.key, searched, findsRoll], () =>
    findAxis(correction, searched, findsRoll, work),
  );
  if (findsCentre) findings.found.centre = axis.centre;
  if (findsRoll) findings.found.roll = axis.roll;
  findings.warnings.push(...axis.warnings);
  return withAxis(
    geometry,
    findsCentre ? axis.centre : centreOf(geometry),
    axis.isRollMeasured ? radians(axis.roll) : geometry.roll,
  );
}

/** How far the closing repeat has moved from the first view, if there is one. */
export async function driftOf(
  geometry: Geometry,
  { correction, key }: KeyedCorrection,
  work: Work,
): Promise<Pair | undefined> {
  if (!endsWithRepeat(geometry)) return undefined;
  return work.cache.remember(['drift', key, geometry.pixel], () =>
    work.pool.run(measureDrift, { correction, geometry }, work),
  );
}

async function settleDrift(
  geometry: Geometry,
  pixels: KeyedCorrection,
  setting: PipelineSettings['drift'],
  findings: Findings,
  work: Work,
): Promise<Geometry> {
  if (Array.isArray(setting)) return withDrift(geometry, setting);
  const drift = await driftOf(geometry, pixels, work);
  if (setting === 'auto') {
    if (!drift)
      throw new InputError(
        'drift=auto needs a last view that repeats the first, and this scan has none. Give [columns,rows], or off.',
      );
    findings.found.drift = drift;
    return withDrift(geometry, drift);
  }
  if (drift && Math.hypot(...drift) > harmlessDrift) {
    const moved = roundTo(Math.hypot(...drift), 1);
    findings.warnings.push(
      `The image moved by ${moved} pixels between the first view and its repeat, which blurs the result. drift=auto corrects a steady drift.`,
    );
  }
  return geometry;
}
