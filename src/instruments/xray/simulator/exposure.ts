// The simulator's work on the pool. It looks from the gantry: x points to the source, y is u, and the object turns.
import { defineTask, sharedFloats } from '../../../compute/task';
import { seededRandom } from '../../../math/random';
import { type Grid, positionAt, sizeOf } from '../../../model/grid';
import { type Pose, posed, turned } from '../../shared/solid';
import type { XrayControls } from './controls';
import { addZingers, detect, type FixedPattern, fillFixedPattern } from './detector';
import { aimAtRow, angleOf, fieldOfView, heightAt, voxelOf } from './geometry';
import { createSmoothTracer, type SmoothObject, sampleSmooth } from './smooth-object';
import type { SolidObject } from './solid-object';
import { createSolidTracer, type Tracer, voxelise } from './tracer';
import { createVoxelTracer, resample, type VoxelObject } from './voxel-object';

export type ScannedObject = SolidObject | VoxelObject | SmoothObject;

export interface Machine {
  readonly controls: XrayControls;
  readonly seed: number;
  /** In a pixel on the open central ray, during one exposure. */
  readonly photons: number;
  readonly pattern: FixedPattern;
  /** Present if the readings are corrected for water. */
  readonly waterTable?: Float32Array;
}

/** Each use of chance has its own stream, so that switching a fault on leaves the noise as it was. */
const uses = ['pattern', 'wobble', 'zingers', 'view', 'flat', 'dark'] as const;
const randomFor = (seed: number, use: (typeof uses)[number], index = 0) =>
  seededRandom(seed, index * 16 + uses.indexOf(use));

const elapsedShare = ({ views }: XrayControls, view: number) => view / Math.max(1, views - 1);

/** Where the object truly stands in a view. It passes through its stated place halfway through the scan. */
function objectPose(controls: XrayControls, seed: number, view: number): Pose {
  const angle = angleOf(controls, view);
  const crept = controls.motion * voxelOf(controls) * (elapsedShare(controls, view) - 0.5);
  const [x, y] = turned([crept, 0, 0], [0, 0, -angle]);
  const play = controls.wobble * voxelOf(controls) * randomFor(seed, 'wobble', view).normal();
  return { turn: -angle, shift: [x, y + play, -heightAt(controls, angle)] };
}

function tracerOf(object: ScannedObject, pose: Pose, columns: number, raysPerPixel: number): Tracer {
  if (object.kind === 'voxels') return createVoxelTracer(object, pose, columns);
  if (object.kind === 'smooth') return createSmoothTracer(object, pose, columns);
  const bodies = object.bodies.map((body) => posed(body, pose));
  return createSolidTracer(bodies, object.absorption, columns, raysPerPixel);
}

/** The share of the open beam in each pixel, as [row][column]. */
function transmissionOf(object: ScannedObject, pose: Pose, controls: XrayControls): Float32Array {
  const { columns, rows } = controls;
  // A volume is smooth between its voxels, and costs far more to trace.
  const perSide = object.kind === 'solids' ? controls.rays : 1;
  const tracer = tracerOf(object, pose, columns, perSide ** 2);
  const image = new Float32Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    aimAtRow(controls, row, perSide, tracer.rays);
    image.set(tracer.trace(), row * columns);
  }
  return image;
}

export const makePattern = defineTask(
  'xray-simulator/pattern',
  ({ controls, seed }: Pick<Machine, 'controls' | 'seed'>) => {
    const pixels = controls.rows * controls.columns;
    const pattern = { beam: sharedFloats(pixels), gain: sharedFloats(pixels), dark: sharedFloats(pixels) };
    fillFixedPattern(pattern, controls, randomFor(seed, 'pattern'));
    return pattern;
  },
);

export const exposeView = defineTask(
  'xray-simulator/view',
  ({
    controls,
    seed,
    photons,
    pattern,
    waterTable,
    object,
    view,
  }: Machine & { object: ScannedObject; view: number }) => {
    const image = transmissionOf(object, objectPose(controls, seed, view), controls);
    const drifted = photons * (1 + (controls.sourceDrift / 100) * elapsedShare(controls, view));
    const counts = detect(image, drifted, controls, pattern, randomFor(seed, 'view', view), waterTable);
    addZingers(counts, controls.zingers, randomFor(seed, 'zingers', view));
    return counts;
  },
);

/** A frame with the object out of the beam (a flat), or with the beam off (a dark). */
export const exposeReference = defineTask(
  'xray-simulator/reference',
  ({ controls, seed, photons, pattern, kind, index }: Machine & { kind: 'flat' | 'dark'; index: number }) => {
    const image = new Float32Array(pattern.gain.length).fill(kind === 'flat' ? 1 : 0);
    return detect(image, photons, controls, pattern, randomFor(seed, kind, index));
  },
);

/** The darkest ray of a quick survey: 24 views over the arc, on a detector of at most 128 pixels a side. */
export const findLeastTransmission = defineTask(
  'xray-simulator/survey',
  ({ controls, object }: { controls: XrayControls; object: ScannedObject }, context) => {
    const bin = Math.ceil(Math.max(controls.columns, controls.rows) / (object.kind === 'solids' ? 128 : 32));
    const survey: XrayControls = {
      ...controls,
      columns: Math.ceil(controls.columns / bin),
      rows: Math.ceil(controls.rows / bin),
      pixel: controls.pixel * bin,
      views: 24,
      order: 'golden',
      rays: 1,
      nodes: 'equal',
      axisOffset: 0,
      wobble: 0,
      motion: 0,
    };
    let least = 1;
    for (let view = 0; view < survey.views; view++) {
      context.throwIfCancelled();
      for (const share of transmissionOf(object, objectPose(survey, 0, view), survey)) least = Math.min(least, share);
    }
    return least;
  },
);

/** The object on a grid, and 0 outside the field of view. */
export const drawTruth = defineTask(
  'xray-simulator/truth',
  ({ controls, object, grid }: { controls: XrayControls; object: ScannedObject; grid: Grid }) => {
    // A fan is a sheet, so its slice has no thickness to average over.
    const sampled = controls.beam === 'fan' ? { ...grid, spacing: [grid.spacing[0], grid.spacing[1], 0] } : grid;
    const values =
      object.kind === 'solids'
        ? voxelise(object.bodies, object.meanAttenuation, sampled)
        : object.kind === 'voxels'
          ? resample(object, grid)
          : sampleSmooth(object, grid);
    const [columns, rows] = sizeOf(grid);
    const { radius } = fieldOfView(controls);
    for (let place = 0; place < columns * rows; place++) {
      const x = positionAt(grid, 0, place % columns);
      const y = positionAt(grid, 1, Math.floor(place / columns));
      if (x * x + y * y > radius * radius) for (let i = place; i < values.length; i += columns * rows) values[i] = 0;
    }
    return values;
  },
);
