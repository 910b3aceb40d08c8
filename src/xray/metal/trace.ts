// One slice's metal and the rays through it, for an operator to look at.
import type { Work } from '../../compute/resources';
import { sharedFloats, toShared } from '../../compute/task';
import type { Grid } from '../../model/grid';
import { coverageOf } from '../coverage';
import { shiftOf } from '../geometry';
import { largestOf } from '../iterative/solvers';
import { type Support, supportOf } from '../iterative/support';
import { loadMeasured } from '../iterative/transfers';
import type { PreparedScan } from '../prepare/prepare';
import { type MetalLevels, plainRamp } from './levels';
import { locateMetal, type Metal, project, type Scene } from './scene';
import { type ModelSettings, modelSettingsSchema } from './settings';
import { discardOverlaps, rayWeights } from './weights';

/** Rays are [view][column], by rising angle. */
export interface Trace extends Metal, Pick<Scene, 'geometry' | 'grid' | 'measured'> {
  /** 1 on the rays through two pieces, and on the darkest rays through one: the paper's O_m and O_t. */
  readonly overlap: Float32Array;
  readonly starved: Float32Array;
  readonly weights?: Float32Array;
}

/** One row of the detector, taken as a fan in the slice's plane. For a cone beam that holds only near the source's plane. */
function planeSupport({ geometry }: PreparedScan, slice: Grid): Support {
  const { grid, level, rows, ...rest } = supportOf(geometry, slice);
  const height = slice.centre[2] ?? geometry.startZ;
  const views = coverageOf(level.angles).order;
  return {
    ...rest,
    views,
    rows: [(rows[0] + rows[rows.length - 1]) / 2],
    grid: { ...grid, size: [grid.size[0], grid.size[1], 1], centre: [grid.centre[0], grid.centre[1], height] },
    level: {
      ...level,
      rows: 1,
      offset: [level.offset[0], 0],
      startZ: height,
      angles: views.map((view) => level.angles[view]),
      shifts: level.shifts && views.map((view) => [shiftOf(level, view)[0], 0]),
    },
  };
}

export async function surveyTrace(
  prepared: PreparedScan,
  slice: Grid,
  levels: MetalLevels,
  model: ModelSettings | undefined,
  work: Work,
): Promise<Trace> {
  const support = planeSupport(prepared, slice);
  const { measured } = await loadMeasured(prepared, support, support.views, work);
  const plane = { geometry: support.level, grid: support.grid, measured };
  const scene = { ...plane, prepared, filter: plainRamp, levels };
  const metal = await locateMetal(scene, work);
  const kept = sharedFloats(measured.length).fill(1);
  await discardOverlaps(scene, metal.metal, kept, work);
  const darkest = (model ?? modelSettingsSchema.parse({})).highLevel * (await largestOf(measured, work));
  return {
    ...plane,
    ...metal,
    overlap: kept.map((weight) => 1 - weight),
    starved: measured.map((value, ray) => Number(metal.lengths[ray] > 0 && value >= darkest)),
    weights: model && (await rayWeights(scene, metal, model, work)),
  };
}

/** The line integrals of an image on the trace's grid. */
export const reproject = (trace: Trace, image: Float32Array, work: Work): Promise<Float32Array> =>
  project(trace, toShared(image), work);
