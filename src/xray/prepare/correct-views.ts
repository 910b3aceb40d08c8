import type { Work } from '../../compute/resources';
import { referTo } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { ProjectionScan } from '../../model/scan';
import type { FlatField } from '../corrections/normalise';
import { paganinWidth } from '../corrections/paganin';
import { binned, type Geometry, type Pair } from '../geometry';
import type { PipelineSettings } from '../settings';
import type { XraySetup } from '../setup';
import { type Correction, correctionBytes, type TurnedScan } from '../views/correction';
import { findAirPatch } from './air-patch';
import { findDefects } from './defects';
import { judgeExposure } from './exposure';
import type { Findings } from './findings';
import { measureFlatField } from './flat-field';
import { selectImages } from './stated-geometry';

export interface XrayProblem {
  readonly scan: ProjectionScan;
  readonly setup: XraySetup;
  readonly settings: PipelineSettings;
}

/** A correction, and a text that is equal for two that give the same values. */
export interface KeyedCorrection {
  readonly correction: Correction;
  readonly key: string;
}

/** The corrections that come before binning. Each stage is remembered under the settings that it depends on. */
export async function correctPixels(
  problem: XrayProblem,
  geometry: Geometry,
  findings: Findings,
  work: Work,
): Promise<KeyedCorrection> {
  const { transpose, flipColumns, flipRows, zingers, views, defects, airPatch } = problem.settings;
  const turned = { scan: referTo(problem.scan), orientation: { transpose, flipColumns, flipRows } };
  const images = selectImages(problem.scan, views);
  const { flatField, key: flatKey } = await chooseFlatField(problem, turned, geometry, findings, work);
  let correction: Correction = { ...turned, images, flatField, zingers, binning: [1, 1] };
  const key = [turned, flatKey, views, zingers];

  if (defects) {
    const input = { correction: { ...correction, zingers: false }, geometry };
    const pixels = await work.cache.remember(
      ['defects', key],
      () => work.pool.run(findDefects, input, work),
      (list) => list.byteLength,
    );
    correction = { ...correction, defects: pixels };
  }
  if (airPatch !== 'off') {
    const patchKey = ['air patch', key, defects, airPatch, geometry.offset[1], geometry.pixel];
    const { columns, levels, isCovered } = await work.cache.remember(patchKey, () =>
      findAirPatch(correction, geometry, airPatch, work),
    );
    if (airPatch === 'auto') findings.found.airPatch = [columns.first, columns.end];
    if (isCovered)
      findings.warnings.push(
        `The object seems to cover the air patch, columns ${columns.first} to ${columns.end - 1}. Choose clear columns, or turn it off.`,
      );
    return { correction: { ...correction, airLevels: levels }, key: JSON.stringify(patchKey) };
  }
  return { correction, key: JSON.stringify([key, defects]) };
}

async function chooseFlatField(
  { scan, setup, settings }: XrayProblem,
  turned: TurnedScan,
  geometry: Geometry,
  { found, warnings }: Findings,
  work: Work,
): Promise<{ flatField?: FlatField; key: unknown }> {
  const hasFlats = scan.flats !== undefined || scan.flatsAfter !== undefined;
  const exposure = () =>
    work.cache.remember(['exposure', turned], () =>
      work.pool.run(judgeExposure, { ...turned, images: selectImages(scan) }, work),
    );

  let { values } = setup;
  if (values === undefined && (hasFlats || settings.air !== 'auto')) values = 'counts';
  if (values === undefined) {
    ({ values } = await exposure());
    found['setup.values'] = values;
    const guess = values === 'counts' ? 'counts' : 'line integrals, as they are small fractions';
    warnings.push(`The stored values are taken for ${guess}. If they are not, set setup.values.`);
  }
  if (values === 'lineIntegrals') {
    if (hasFlats || scan.darks) warnings.push('The flats and darks are ignored, as the values are line integrals.');
    return { key: values };
  }

  let air = hasFlats || settings.air === 'auto' ? undefined : settings.air;
  if (!hasFlats && air === undefined) {
    air = Number((await exposure()).air.toPrecision(6));
    if (!(air > 0))
      throw new InputError(
        `The images of ${scan.source.path} hold no counts above 0. Check the files, and setup.values.`,
      );
    found.air = air;
    warnings.push(
      `There are no flats. The open beam is taken as ${air} counts, from the brightest pixels. If none of them is air, set air.`,
    );
  }
  const source = { ...turned, air, byMedian: settings.zingers };
  const flatField = await work.cache.remember(
    ['flat field', source],
    () => measureFlatField(scan, source, geometry, work),
    (field) => correctionBytes({ flatField: field }),
  );
  return { flatField, key: air };
}

/** Adds binning and phase retrieval. A detector with fewer rows than the factor keeps its rows. */
export function binAndRetrieve(
  { setup, settings }: XrayProblem,
  unbinned: Geometry,
  { correction, key }: KeyedCorrection,
) {
  const binning: Pair = [settings.bin, unbinned.rows >= settings.bin ? settings.bin : 1];
  const geometry = binned(unbinned, binning);
  if (geometry.columns < 4)
    throw new InputError(`bin=${settings.bin} leaves only ${geometry.columns} columns. Bin less.`);
  const paganin = settings.deltaBeta > 0 ? paganinFor(setup, geometry, settings.deltaBeta) : undefined;
  return {
    geometry,
    correction: { ...correction, binning, paganin },
    correctionKey: JSON.stringify([key, binning, paganin]),
  };
}

/** Beyond this width in pixels the filter blurs the whole object away, and a unit must be wrong. */
const widestPaganin = 120;

function paganinFor({ energy, axisToDetector, pixel }: XraySetup, geometry: Geometry, deltaBeta: number): Pair {
  const distance = geometry.source ? geometry.source.toDetector - geometry.source.toAxis : axisToDetector;
  if (energy === undefined || distance === undefined || pixel === undefined) {
    throw new InputError(
      'deltaBeta needs setup.energy in keV, setup.pixel in mm, and for a parallel beam setup.axisToDetector in mm.',
    );
  }
  const width = paganinWidth(geometry, energy, distance, deltaBeta);
  if (Math.max(...width) <= widestPaganin) return width;
  throw new InputError(
    `deltaBeta=${deltaBeta} would blur over ${Math.round(Math.max(...width))} pixels. Lower it, bin, or check the units of setup.`,
  );
}
