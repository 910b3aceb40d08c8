import type { Work } from '../../../compute/resources';
import { InputError } from '../../../model/errors';
import { withSlices } from '../../../model/grid';
import { limits } from '../../../model/limits';
import type { Reading } from '../../../model/readings';
import type { Protocol } from '../../driver';
import type { Simulation, Simulator } from '../../simulator';
import { type XrayControls, xrayControlsSchema } from './controls';
import { type FixedPattern, fullScale } from './detector';
import {
  drawTruth,
  exposeReference,
  exposeView,
  findLeastTransmission,
  type Machine,
  makePattern,
  type ScannedObject,
} from './exposure';
import { planningFigures, planningWarnings } from './figures';
import { angleOf, gridOf, settled, setupOf } from './geometry';
import { attenuationOf } from './materials';
import { readObjectFile } from './objects/object-file';
import type { Piece } from './objects/piece';
import { xrayPresets } from './presets';
import { type Extent, posesOf, rigOf } from './rig';
import { builtInPieces, extentOf, solidObject, withMetal } from './solid-object';
import { behind, meanOver, type Spectrum, totalPhotons, tubeSpectrum } from './spectrum';
import { loadVoxelObject, readVoxelObject } from './voxel-object';
import { waterTableOf } from './water-correction';

export const xraySimulator: Simulator<XrayControls> = {
  controls: xrayControlsSchema,
  presets: xrayPresets,
  tasks: [loadVoxelObject, findLeastTransmission, makePattern, exposeReference, exposeView, drawTruth],
  prepare: (controls, seed, work) => prepare(withGain(settled(controls)), seed, work),
};

async function prepare(controls: XrayControls, seed: number, work: Work): Promise<Simulation> {
  const spectrum = spectrumAtPixel(controls);
  const object = await objectOf(controls, spectrum, work);
  const extent = extentOfObject(object);
  checkFit(controls, extent);
  const leastTransmission = await work.pool.run(findLeastTransmission, { controls, object }, { signal: work.signal });
  const survey = { controls, spectrum, leastTransmission, objectRadius: extent.radius };
  const grid = gridOf(controls);

  const waterTable = controls.waterCorrection ? waterTableOf(spectrum) : undefined;
  let pattern: FixedPattern | undefined;
  const machine = async ({ pool, signal }: Work): Promise<Machine> => {
    pattern ??= await pool.run(makePattern, { controls, seed }, { signal });
    return { controls, seed, pattern, photons: totalPhotons(spectrum), waterTable };
  };
  return {
    protocol: protocolOf(controls),
    figures: planningFigures(survey),
    warnings: [...planningWarnings(survey), ...(object.kind === 'voxels' ? object.warnings : [])],
    rig: rigOf(controls, object, extent),
    poses: (view) => posesOf(controls, view),
    calibrate: async (work) => ({
      darks: await references('dark', await machine(work), work),
      flats: await references('flat', await machine(work), work),
    }),
    expose: async (view, work) => ({
      projections: {
        shape: [controls.rows, controls.columns],
        values: await work.pool.run(exposeView, { ...(await machine(work)), object, view }, work),
      },
      angles: { shape: [], values: Float64Array.of(angleOf(controls, view)) },
    }),
    truth: {
      header: { grid, lengthUnit: 'mm', quantity: 'Attenuation', valueUnit: '1/mm' },
      read: (slices, _layer, work) =>
        work.pool.run(drawTruth, { controls, object, grid: withSlices(grid, slices) }, work),
    },
  };
}

/** Where the photons are given, the open beam fills this share of the detector's range. */
const usualFill = 0.75;

const withGain = (controls: XrayControls): XrayControls =>
  controls.photons === undefined
    ? controls
    : { ...controls, gain: (usualFill * (fullScale - controls.darkLevel)) / controls.photons };

function extentOfObject(object: ScannedObject): Extent {
  if (object.kind === 'solids') return extentOf(object.bodies);
  const halfHeight = object.kind === 'smooth' ? object.halfHeight : ((object.size[2] - 2) * object.spacing[2]) / 2;
  return { radius: object.radius, bottom: -halfHeight };
}

/** The photons that reach one pixel on the open central ray in one exposure. */
function spectrumAtPixel(controls: XrayControls): Spectrum {
  const spectrum = spectrumOfSource(controls);
  if (controls.photons === undefined) return spectrum;
  const scale = controls.photons / totalPhotons(spectrum);
  return spectrum.map((cell) => ({ ...cell, photons: cell.photons * scale }));
}

function spectrumOfSource(controls: XrayControls): Spectrum {
  const { source, energy, flux, voltage, current, filter, filterThickness, exposure, pixel } = controls;
  if (source === 'monochromatic') return [{ energy, photons: flux * pixel ** 2 * exposure }];
  const scale = current * exposure * (pixel / controls.sourceToDetector) ** 2;
  const spectrum = behind(tubeSpectrum(voltage, { material: filter, thickness: filterThickness }), {
    material: controls.secondFilter,
    thickness: controls.secondFilterThickness,
  });
  if (totalPhotons(spectrum) < 1)
    throw new InputError('The filter stops the whole beam. Thin it, or raise the voltage.');
  return spectrum.map((cell) => ({ ...cell, photons: cell.photons * scale }));
}

async function objectOf(controls: XrayControls, spectrum: Spectrum, work: Work): Promise<ScannedObject> {
  const { objectFile: file, object, size, metalPieces } = controls;
  const solid = (pieces: readonly Piece[]) => solidObject(withMetal(pieces, controls), spectrum);
  if (file?.toLowerCase().endsWith('.json')) return solid(await readObjectFile(file));
  if (!file && object !== 'smooth') return solid(builtInPieces({ object, size }));
  if (metalPieces?.length)
    throw new InputError('metalPieces go only into an object of solids. Leave them out, or choose another object.');
  if (file) return readVoxelObject(file, work);
  const attenuation = meanOver(spectrum, (energy) => attenuationOf('water', energy));
  return { kind: 'smooth', radius: size / 2, halfHeight: 0.4 * size, attenuation };
}

function checkFit(
  { beam, sourceToAxis, sourceToDetector, flats, rows, columns }: XrayControls,
  { radius }: Extent,
): void {
  if (2 * flats * rows * columns > limits.arrayBytes) {
    throw new InputError(`${flats} flats of ${columns} × ${rows} pixels do not fit in memory. Take fewer.`);
  }
  const room = Math.min(sourceToAxis, sourceToDetector - sourceToAxis);
  if (beam === 'parallel' || radius < room) return;
  const obstacle = room === sourceToAxis ? 'source' : 'detector';
  throw new InputError(
    `The object reaches ${radius.toPrecision(3)} mm from the axis and would hit the ${obstacle}. Move that back, or scan a smaller object.`,
  );
}

function protocolOf(controls: XrayControls): Protocol {
  const views = Array.from({ length: controls.views }, (_, view) => view);
  const lines = [...views];
  const byAngle = views.sort((a, b) => angleOf(controls, a) - angleOf(controls, b));
  for (const [line, view] of byAngle.entries()) lines[view] = line;
  return {
    modality: 'xray',
    setup: setupOf(controls),
    grid: gridOf(controls),
    frames: controls.views,
    secondsPerFrame: controls.exposure,
    monitor: {
      array: 'projections',
      frameTitle: 'View',
      historyTitle: 'Sinogram',
      axisTitle: 'Column',
      unit: 'counts',
      saturation: fullScale,
      ...(controls.order === 'golden' && { lines }),
    },
  };
}

async function references(kind: 'flat' | 'dark', machine: Machine, work: Work): Promise<Reading> {
  const { flats, rows, columns } = machine.controls;
  const inputs = Array.from({ length: flats }, (_, index) => ({ ...machine, kind, index }));
  const frames = await work.pool.map(exposeReference, inputs, work);
  const values = new Uint16Array(flats * rows * columns);
  for (const [index, frame] of frames.entries()) values.set(frame, index * frame.length);
  return { shape: [flats, rows, columns], values };
}
