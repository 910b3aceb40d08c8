import type { Work } from '../../compute/resources';
import { roundTo } from '../../math/scalar';
import { fitLine, spreadOut } from '../../math/summaries';
import { coverageOf } from '../coverage';
import { centreOf, degrees, type Geometry, midPlaneHeight, radians } from '../geometry';
import type { Correction } from '../views/correction';
import { centreOfMass } from './centre-of-mass';
import { findLineCentre, type LineCentre } from './line-centre';
import { levelSinograms } from './lines';

export interface Axis {
  /** The column of the axis in the middle row. */
  readonly centre: number;
  /** Degrees. */
  readonly roll: number;
  readonly isRollMeasured: boolean;
  readonly warnings: readonly string[];
}

interface Estimate extends LineCentre {
  /** The line's v, from the detector's middle. */
  readonly height: number;
}

const mostViews = 512;
const mostSparseViews = 90;
const lineCount = 7;
/** The lines spread over this share of the height, to either side of the middle. */
const lineSpread = 0.35;
const clearContrast = 0.6;
/** Lines closer together than this share of the width would turn a tenth of a pixel into a roll that does harm. */
const leastRollSpan = 1 / 16;
const fewestRollRows = 6;
const steepestRoll = radians(10);
/** The lines are levelled anew until the roll moves their ends by less than this many rows. */
const settledRows = 0.5;
const mostRounds = 3;

/**
 * Finds the rotation axis on several lines across the detector. Their common column is the centre, and the way it
 * moves with height is the roll. `geometry` and `correction` are unbinned.
 */
export async function findAxis(
  correction: Correction,
  geometry: Geometry,
  measuresRoll: boolean,
  work: Work,
): Promise<Axis> {
  const kept = { centre: roundTo(centreOf(geometry), 2), roll: degrees(geometry.roll), isRollMeasured: false };
  const obstacle = obstacleIn(geometry);
  if (obstacle)
    return {
      ...kept,
      warnings: [
        `The axis cannot be found: ${obstacle}. Column ${kept.centre} is used. Check it by sweeping the centre.`,
      ],
    };

  const { fit, roll, isRollMeasured } = await levelAndFit(correction, geometry, measuresRoll, work);
  const isSparse = geometry.angles.length <= mostSparseViews;
  const fallback = fit.evidence !== 'clear' && isSparse ? await centreOfMass(correction, geometry, work) : undefined;
  const middle = (geometry.columns - 1) / 2;
  const centre = roundTo(fallback ?? middle + ((fit.column - middle) * Math.cos(fit.turn ?? 0)) / Math.cos(roll), 2);
  const warnings = centreWarnings(fallback === undefined ? fit.evidence : 'weak', centre);
  if (isRollMeasured && fallback === undefined)
    return { centre, roll: roundTo(degrees(roll), 3), isRollMeasured, warnings };
  if (measuresRoll)
    warnings.push(
      `Too few rows show the object clearly to measure a roll. The scan's ${roundTo(kept.roll, 3)}° is kept.`,
    );
  return { ...kept, centre, warnings };
}

/** Levels the lines by the roll found so far and fits the axis again, until the roll settles. */
async function levelAndFit(correction: Correction, geometry: Geometry, measuresRoll: boolean, work: Work) {
  let { roll } = geometry;
  for (let round = 1; ; round++) {
    const fit = fitAxis(await estimateOnLines(correction, { ...geometry, roll }, work), geometry, measuresRoll);
    roll += fit.turn ?? 0;
    const movedRows = Math.abs((fit.turn ?? 0) * geometry.columns * geometry.pixel[0]) / (2 * geometry.pixel[1]);
    if (movedRows <= settledRows || round === mostRounds)
      return { fit, roll, isRollMeasured: fit.turn !== undefined || round > 1 };
  }
}

function obstacleIn({ angles, source, pitch, nodes }: Geometry): string | undefined {
  const { closed, length } = coverageOf(angles);
  if (pitch !== 0) return 'the scan is helical';
  if (nodes) return 'the columns are not equally spaced';
  if (angles.length < 8) return 'there are too few views';
  const shortest = source ? Math.PI : radians(175);
  return closed || length >= shortest ? undefined : `over ${degrees(length).toFixed(0)}°, no view has an opposite one`;
}

async function estimateOnLines(correction: Correction, geometry: Geometry, work: Work): Promise<Estimate[]> {
  const { order, along, closed } = coverageOf(geometry.angles);
  const views = spreadOut(order, mostViews);
  const angles = views.map((view) => along[view] - along[views[0]]);
  const heights = lineHeights(geometry);
  const sinograms = await levelSinograms({ correction, geometry, views, heights }, work);
  const inputs = sinograms.map((lines) => ({ sinogram: { lines, angles, closed }, geometry }));
  return (await work.pool.map(findLineCentre, inputs, work)).map((found, line) => ({
    ...found,
    height: heights[line],
  }));
}

/** Evenly spread, but with one on the plane of the orbit, the only place where a cone's opposite rays are the same. */
function lineHeights(geometry: Geometry): number[] {
  const { rows, pixel, offset } = geometry;
  const count = Math.min(lineCount, Math.floor(rows / 3) | 1);
  const plane = midPlaneHeight(geometry) - offset[1];
  if (count === 1) return [plane];
  const step = (2 * lineSpread * (rows - 1) * pixel[1]) / (count - 1);
  const heights = Array.from({ length: count }, (_, line) => (line - (count - 1) / 2) * step);
  return [plane, ...heights.filter((height) => Math.abs(height - plane) > step / 2)];
}

interface AxisFit {
  /** The axis's column on the level line through the detector's middle. */
  readonly column: number;
  /** The roll that is left, if it could be measured. */
  readonly turn?: number;
  readonly evidence: 'clear' | 'weak' | 'atLimit';
}

/** Takes the straight line that the most evidence agrees with, and fits it to that evidence alone. */
function fitAxis(estimates: readonly Estimate[], geometry: Geometry, measuresRoll: boolean): AxisFit {
  const { columns, pixel } = geometry;
  const clearest = Math.max(...estimates.map((estimate) => estimate.contrast));
  const usable = estimates.filter((estimate) => estimate.contrast >= Math.min(clearContrast, clearest));
  const tolerance = Math.max(1, columns / 500);
  const slopesFrom = (from: Estimate) =>
    usable
      .map((to) => (to.centre - from.centre) / (to.height - from.height))
      .filter((slope) => Math.abs(slope * pixel[0]) < Math.tan(steepestRoll));
  const groups = usable.flatMap((from) =>
    [0, ...slopesFrom(from)].map((slope) =>
      usable.filter(
        (other) => Math.abs(from.centre + slope * (other.height - from.height) - other.centre) <= tolerance,
      ),
    ),
  );
  const support = (group: readonly Estimate[]) =>
    group.reduce((sum, estimate) => sum + Math.sqrt(estimate.weight) + 1e-9, 0);
  const lines = groups.reduce((best, group) => (support(group) > support(best) ? group : best));

  const heights = lines.map((line) => line.height);
  const span = Math.max(...heights) - Math.min(...heights);
  const hasRoll =
    measuresRoll &&
    clearest >= clearContrast &&
    span >= Math.max(fewestRollRows * pixel[1], leastRollSpan * columns * pixel[0]);
  const { intercept, slope } = fitLine(
    hasRoll ? heights : heights.map(() => 0),
    lines.map((line) => line.centre),
    lines.map((line) => line.weight + 1e-9),
  );
  const isClear = clearest >= clearContrast && lines.length > usable.length / 2;
  const evidence = lines.some((line) => line.isAtLimit) ? 'atLimit' : isClear ? 'clear' : 'weak';
  return { column: intercept, turn: hasRoll ? Math.atan(slope * pixel[0]) : undefined, evidence };
}

function centreWarnings(evidence: AxisFit['evidence'], centre: number): string[] {
  if (evidence === 'clear') return [];
  const doubt =
    evidence === 'atLimit'
      ? `The best centre, column ${centre}, lies at the limit of the search. The axis may be beyond it.`
      : `The evidence for the centre, column ${centre}, is weak. Views may be few, or the angles or transpose wrong.`;
  return [`${doubt} Check it by sweeping the centre.`];
}
