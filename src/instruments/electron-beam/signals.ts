import type { Work } from '../../compute/resources';
import { type Matrix, rowsOf } from '../../math/dense/matrix';
import { median } from '../../math/summaries';
import { dot } from '../../math/vectors';
import { InputError } from '../../model/errors';
import type { Problem } from '../instrument';
import { readArrays } from '../shared/arrays';
import { type BeamTables, momentsOf } from './moments';
import { type BeamSetup, type Ray, raysOf } from './setup';

const holds = 'the energy that each detector took from each source, in keV';
const tables = {
  sourceAngles: { axes: ['source'], holds: 'the angle of each source, in degrees' },
  detectorAngles: { axes: ['detector'], holds: 'the angle of each detector, in degrees' },
  energies: { axes: ['energy'], holds: 'the energy of each cell of the spectrum, in keV' },
  spectrum: { axes: ['energy'], holds: 'the photons per cm² at 1 m in one exposure' },
  photopeak: { axes: ['energy'], holds: 'the share of the photons that fall in the photopeak' },
  attenuation: { axes: [2, 'energy'], holds: 'the attenuation of the metal and of the liquid, in 1/mm' },
} as const;
const oneSweep = { signals: { axes: ['source', 'detector'], holds }, ...tables } as const;
const series = { signals: { axes: ['frame', 'source', 'detector'], holds }, ...tables } as const;

export interface BeamData {
  /** As [frame][ray], in keV above the readout's offset. */
  readonly signals: Matrix;
  /** Absent for a single sweep, which has no axis of frames. */
  readonly frames?: number;
  readonly sourceAngles: Float64Array;
  readonly detectorAngles: Float64Array;
  readonly rays: readonly Ray[];
  readonly tables: BeamTables;
  readonly warnings: readonly string[];
}

export async function readBeamData({ scan, setup }: Problem<BeamSetup>, work: Work): Promise<BeamData> {
  const isSeries = scan.kind === 'arrays' && scan.arrays.signals?.shape.length === 3;
  const { values, warnings } = await readArrays(scan, isSeries ? series : oneSweep, work);
  const { sourceAngles, detectorAngles, energies, spectrum, photopeak } = values;
  const rays = raysOf(setup, sourceAngles, detectorAngles);
  const frames = values.signals.length / rays.length;
  const attenuation = { rows: 2, columns: energies.length, values: values.attenuation };
  const data = {
    sourceAngles,
    detectorAngles,
    rays,
    frames: isSeries ? frames : undefined,
    signals: { rows: frames, columns: rays.length, values: values.signals.map((signal) => signal - setup.readoutMean) },
    tables: { energies, spectrum, photopeak, attenuation, peakWidth: setup.peakWidth },
  };
  checkGeometry(setup, data, scan.source.path);
  checkTables(data.tables, scan.source.path);
  return { ...data, warnings: [...warnings, ...signalWarnings(data)] };
}

type Unchecked = Omit<BeamData, 'warnings'>;

function checkGeometry({ pipe, sourceRadius, detectorRadius }: BeamSetup, data: Unchecked, path: string): void {
  if (Math.hypot(...pipe.centre) + pipe.outerRadius >= Math.min(sourceRadius, detectorRadius))
    throw new InputError(`setup.pipe of ${path} reaches the target or the detectors. Check that all radii are in mm.`);
  if ([...data.sourceAngles, ...data.detectorAngles].every((angle) => Math.abs(angle) <= 2 * Math.PI))
    throw new InputError(`No source or detector of ${path} has an angle above 2π, as if in radians. Give degrees.`);
}

function checkTables({ energies, spectrum, photopeak, attenuation }: BeamTables, path: string): void {
  const refuse = (name: keyof typeof tables, fault: string) => {
    throw new InputError(`data.${name} of ${path} ${fault}. Replace it by ${tables[name].holds}.`);
  };
  const [metal, liquid] = rowsOf(attenuation);
  if (energies.some((energy) => energy <= 0 || energy > 2000)) refuse('energies', 'lies outside 0 to 2000');
  if (spectrum.some((photons) => photons < 0) || spectrum.every((photons) => photons === 0))
    refuse('spectrum', 'is negative, or all 0');
  if (photopeak.some((share) => share < 0 || share > 1)) refuse('photopeak', 'lies outside 0 to 1');
  if (attenuation.values.some((value) => value <= 0)) refuse('attenuation', 'is not above 0 everywhere');
  if (dot(metal, spectrum) <= dot(liquid, spectrum)) refuse('attenuation', 'has the weaker absorber first');
}

/** The signal of a ray with a gain of 1 and nothing in its way, in keV. */
export const openSignalOf = (beam: BeamTables): number => dot(momentsOf(beam)[0], beam.spectrum);

/** The photons on each ray of a frame, judged by the open beam's mean energy. Hardening makes it err a little high. */
export function photonsOf({ signals, tables: beam }: Unchecked, frame: number): Float64Array {
  const perPhoton = openSignalOf(beam) / beam.spectrum.reduce((sum, photons) => sum + photons, 0);
  return rowsOf(signals)[frame].map((signal) => signal / perPhoton);
}

/** Below this many photons a signal is far from Gaussian. */
export const leastPhotons = 20;

function signalWarnings(data: Unchecked): string[] {
  const lit = [...data.rays.keys()].filter((ray) => data.rays[ray].gain > 0);
  const photons = photonsOf(data, 0);
  const starved = lit.filter((ray) => photons[ray] < leastPhotons).length;
  const open = openSignalOf(data.tables);
  const passed = median(lit.map((ray) => data.signals.values[ray] / (data.rays[ray].gain * open)));
  const warnings: string[] = [];
  if (starved > lit.length / 100)
    warnings.push(
      `${starved} of ${lit.length} rays have under ${leastPhotons} photons, too few for the model of the noise. Expect lost rods and bubbles.`,
    );
  if (passed > 1.05)
    warnings.push(
      'Most signals exceed the open beam. Check that data.signals is in keV, and data.spectrum in photons per cm² at 1 m.',
    );
  return warnings;
}
