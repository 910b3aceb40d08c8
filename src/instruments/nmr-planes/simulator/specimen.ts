import type { Work } from '../../../compute/resources';
import { InputError } from '../../../model/errors';
import type { Grid, Triple } from '../../../model/grid';
import { drawParts, type Part } from '../../shared/ellipsoids';
import { loadVoxelObject, readVoxelObject } from '../../xray/simulator/voxel-object';
import type { PlaneControls } from './controls';
import { isBall, partsOf } from './objects';
import { type Surfaces, spectrumOf } from './signal';
import { drawVoxels, measureVoxels } from './voxel-signal';

/** What lies in the magnet: one of the built-in objects, or a stored volume. */
export interface Specimen {
  /** For the 3D model, with the outline first, and the length in mm that the magnet is drawn by. */
  readonly parts: readonly Part[];
  readonly scale: number;
  /** So many directions are tried to find the largest signal, and whether it fits. */
  readonly surveyedDirections: number;
  measure(normal: Triple, surfaces: Surfaces, work: Work): Promise<Float64Array>;
  draw(grid: Grid, work: Work): Promise<Float32Array>;
}

export const specimenTasks = [drawParts, loadVoxelObject, measureVoxels, drawVoxels];

export async function specimenOf(controls: PlaneControls, work: Work): Promise<Specimen> {
  const { objectFile, curvatureRadius, scale } = controls;
  if (objectFile) return storedSpecimen(objectFile, curvatureRadius, work);
  const parts = partsOf(controls);
  if (curvatureRadius !== undefined && !parts.every(isBall))
    throw new InputError('A curved field is simulated only for the beads, the ball and a file. Clear curvatureRadius.');
  checkCurvature(Math.max(...parts.map(({ centre, size }) => Math.hypot(...centre) + size[0] / 2)), curvatureRadius);
  return {
    parts,
    scale,
    surveyedDirections: 100,
    measure: async (normal, surfaces) => spectrumOf(parts, normal, surfaces),
    draw: (grid, drawing) => drawing.pool.run(drawParts, { parts, grid }, drawing),
  };
}

async function storedSpecimen(file: string, curvatureRadius: number | undefined, work: Work): Promise<Specimen> {
  const object = await readVoxelObject(file, work);
  const [width, depth, height] = object.size.map((count, axis) => count * object.spacing[axis]);
  checkCurvature(Math.hypot(width, depth, height) / 2, curvatureRadius);
  return {
    parts: [{ shape: 'box', centre: [0, 0, 0], size: [width, depth, height], density: 1 }],
    scale: Math.max(width, depth, height) / 2.5,
    surveyedDirections: 7,
    measure: (normal, surfaces, measuring) =>
      measuring.pool.run(measureVoxels, { object, normal, surfaces }, measuring),
    draw: (grid, drawing) => drawing.pool.run(drawVoxels, { object, grid }, drawing),
  };
}

function checkCurvature(reach: number, radius = Number.POSITIVE_INFINITY): void {
  if (radius <= reach)
    throw new InputError(`curvatureRadius must be above the object’s reach of ${Number(reach.toPrecision(4))} mm.`);
}
