import type { Work } from '../../compute/resources';
import { roundTo } from '../../math/scalar';
import { mean, median, quantile, spreadOut } from '../../math/summaries';
import { indicesOf } from '../../model/range';
import { coverageOf } from '../coverage';
import { centreOf, degrees, type Geometry, radians } from '../geometry';
import { findAirPatch, noiseOf } from '../prepare/air-patch';
import { driftOf, harmlessDrift } from '../prepare/align';
import { correctPixels, type XrayProblem } from '../prepare/correct-views';
import { fitCupping } from '../prepare/cupping';
import { prepareScan } from '../prepare/prepare';
import { allViews, midPlaneRows } from '../prepare/sampling';
import { selectImages, statedGeometry } from '../prepare/stated-geometry';
import type { PipelineSettings } from '../settings';
import { countZingers, measureStripes } from './symptoms';

/** One decision, for or against a correction. */
export interface Choice {
  readonly setting: keyof PipelineSettings;
  readonly value: unknown;
  /** What was measured, as a sentence. */
  readonly reason: string;
}

type Verdict = Omit<Choice, 'setting'>;
type Judge = (problem: XrayProblem, work: Work) => Promise<Verdict>;

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))} %`;

/** The scan as far as the settings chosen until now correct its pixels. */
async function pixelsOf(problem: XrayProblem, work: Work) {
  const { scan, setup, settings } = problem;
  const geometry: Geometry = statedGeometry(scan, setup, settings, selectImages(scan, settings.views));
  return { geometry, ...(await correctPixels(problem, geometry, { found: {}, warnings: [] }, work)) };
}

const withSettings = (problem: XrayProblem, changes: object): XrayProblem => ({
  ...problem,
  settings: { ...problem.settings, ...changes },
});

/** More than this share of the pixels would be the object's own texture. */
const mostDefects = 0.03;

const judgeDefects: Judge = async (problem, work) => {
  const { correction, geometry } = await pixelsOf(withSettings(problem, { defects: true }), work);
  const count = correction.defects?.length ?? 0;
  if (count === 0 || count > mostDefects * geometry.rows * geometry.columns)
    return { value: false, reason: 'No single pixel stands out view after view.' };
  return { value: true, reason: `${count} of the detector's pixels stand out view after view.` };
};

const pixelsToSearch = 4e6;
const fewestZingers = 3;

const judgeZingers: Judge = async (problem, work) => {
  const { correction, geometry } = await pixelsOf(problem, work);
  const rows = midPlaneRows(geometry, 128);
  const views = spreadOut(
    allViews(correction),
    Math.ceil(pixelsToSearch / (geometry.columns * (rows.end - rows.first))),
  );
  const count = await work.pool.run(countZingers, { correction, views, rows }, work);
  const value = count >= fewestZingers;
  return {
    value,
    reason: `${value ? count : 'No'} bright spots were found in the middle rows of ${views.length} views.`,
  };
};

/** Air that is off by less than this, in the line integral, changes no image visibly. */
const harmlessAirLevel = 0.01;

const judgeAirPatch: Judge = async (problem, work) => {
  const { correction, geometry } = await pixelsOf(problem, work);
  const { columns, levels, isCovered } = await findAirPatch(correction, geometry, 'auto', work);
  if (isCovered) return { value: 'off', reason: 'No strip of air stays clear in every view.' };
  const noise = noiseOf(levels);
  const swing = quantile(levels, 0.98) - quantile(levels, 0.02);
  const drifts = swing > Math.max(harmlessAirLevel, 6 * noise);
  // Without flats, the brightest strip says nothing about the level of the others.
  const isOffLevel = problem.scan.flats !== undefined && Math.abs(mean(levels)) > Math.max(harmlessAirLevel, noise);
  if (!drifts && !isOffLevel) return { value: 'off', reason: `The open beam is steady to ${percent(swing)}.` };
  const reason = drifts
    ? `The open beam changes by ${percent(swing)} during the scan.`
    : `Air differs from the flats by ${percent(Math.abs(mean(levels)))}.`;
  return { value: [columns.first, columns.end], reason };
};

const judgeDrift: Judge = async (problem, work) => {
  const pixels = await pixelsOf(problem, work);
  const drift = await driftOf(pixels.geometry, pixels, work);
  if (!drift) return { value: 'off', reason: 'The first view is not repeated, so a drift cannot be measured.' };
  const reason = `The image moved by ${roundTo(Math.hypot(...drift), 1)} pixels between the first view and its repeat.`;
  return { value: Math.hypot(...drift) > harmlessDrift ? drift : 'off', reason };
};

/** A roll that moves no pixel by more than this is not worth the resampling. */
const harmlessTurn = 0.1;

const judgeRoll: Judge = async (problem, work) => {
  const stated = roundTo(degrees((await pixelsOf(problem, work)).geometry.roll), 3);
  const { unbinned } = await prepareScan(withSettings(problem, { roll: 'auto' }), work);
  const value = roundTo(degrees(unbinned.roll), 3);
  const movedPixels = (radians(Math.abs(value - stated)) * Math.max(unbinned.rows, unbinned.columns)) / 2;
  if (movedPixels < harmlessTurn) return { value: stated, reason: 'No other roll could be measured.' };
  return { value, reason: 'The axis leans by this much, from its centre at several heights.' };
};

const judgeCentre: Judge = async (problem, work) => {
  const { unbinned } = await prepareScan(withSettings(problem, { centre: 'auto' }), work);
  const value = roundTo(centreOf(unbinned), 2);
  return {
    value,
    reason: `The views agree best with the axis here, ${roundTo(Math.abs(value - (unbinned.columns - 1) / 2), 2)} px from the middle.`,
  };
};

/** Stripes count if they are this many times the noise, and this share of the signal: commonly, or in the worst column. */
const commonStripes = { noises: 1.5, share: 0.001 };
const worstStripe = { noises: 8, share: 0.02 };

const judgeRings: Judge = async (problem, work) => {
  const { correction, geometry } = await pixelsOf(problem, work);
  const views = spreadOut(coverageOf(geometry.angles).order, 360);
  const rows = spreadOut(indicesOf(midPlaneRows(geometry, 15)), 3);
  const found = await work.pool.map(
    measureStripes,
    rows.map((row) => ({ source: { kind: 'scan', correction } as const, views, row })),
    work,
  );
  const [common, worst, noise, signal] = (['common', 'worst', 'noise', 'signal'] as const).map((key) =>
    median(found.map((stripes) => stripes[key])),
  );
  const exceeds = (level: number, bound: typeof worstStripe) =>
    level > Math.max(bound.noises * noise, bound.share * signal);
  if (!exceeds(common, commonStripes) && !exceeds(worst, worstStripe))
    return { value: 'off', reason: 'The sinograms show no stripes beyond their noise.' };
  return { value: 'all', reason: `The sinograms have stripes of up to ${percent(worst / signal)} of the signal.` };
};

/** Hardening is corrected only if that makes the material this even, and at least twice as even as it was. */
const plainlyOneMaterial = 0.05;

const judgeHardening: Judge = async (problem, work) => {
  const fit = await fitCupping(await prepareScan(problem, work), work);
  if (!fit || fit.strength <= 0 || fit.unevennessAfter > Math.min(plainlyOneMaterial, fit.unevennessBefore / 2)) {
    return { value: 'off', reason: 'The mid-plane does not show one material with clear cupping.' };
  }
  return {
    value: [1, fit.strength],
    reason: `The material varies by ${percent(fit.unevennessBefore)} from cupping, and by ${percent(fit.unevennessAfter)} once corrected.`,
  };
};

/** In the order of the pipeline, so that each is judged on data that the earlier ones have corrected. */
const judges = {
  defects: judgeDefects,
  zingers: judgeZingers,
  airPatch: judgeAirPatch,
  drift: judgeDrift,
  roll: judgeRoll,
  centre: judgeCentre,
  rings: judgeRings,
  hardening: judgeHardening,
};

const uncorrected = {
  defects: false,
  zingers: false,
  airPatch: 'off',
  drift: 'off',
  centre: 'auto',
  rings: 'off',
  hardening: 'off',
};

/** The settings that `chooseSettings` decides. */
export const automaticSettings = Object.keys(judges) as (keyof typeof judges)[];

/** Finds the axis, and the corrections that the data call for. The settings named in `kept` stay as they are. */
export async function chooseSettings(problem: XrayProblem, kept: readonly string[], work: Work): Promise<Choice[]> {
  const open = automaticSettings.filter((setting) => !kept.includes(setting));
  let current = withSettings(
    problem,
    Object.fromEntries(Object.entries(uncorrected).filter(([setting]) => !kept.includes(setting))),
  );
  const choices: Choice[] = [];
  for (const [index, setting] of open.entries()) {
    const verdict = await judges[setting](current, { ...work, onProgress: undefined });
    choices.push({ setting, ...verdict });
    current = withSettings(current, { [setting]: verdict.value });
    work.onProgress?.((index + 1) / open.length);
  }
  return choices;
}
