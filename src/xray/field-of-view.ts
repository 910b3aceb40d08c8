import { InputError } from '../model/errors';
import type { Grid } from '../model/grid';
import { limits } from '../model/limits';
import { fanAngle, type Geometry, magnification } from './geometry';

/** The cylinder about the rotation axis that a circular scan covers. */
export interface FieldOfView {
  /** Reaches to the ray through the farther edge of the detector. */
  readonly radius: number;
  /** The heights that the detector's edges project onto at the axis. */
  readonly bottom: number;
  readonly top: number;
}

export function fieldOfView(geometry: Geometry): FieldOfView {
  const { source, offset, pixel, columns, rows, startZ } = geometry;
  const edge = Math.abs(offset[0]) + (columns * pixel[0]) / 2;
  const heightAt = (side: number) => startZ + (offset[1] + (side * rows * pixel[1]) / 2) / magnification(geometry);
  return {
    radius: source ? source.toAxis * Math.sin(fanAngle(geometry, edge)) : edge,
    bottom: heightAt(-1),
    top: heightAt(1),
  };
}

/**
 * Completes a grid. The voxel is the pixel at the axis, and the grid covers the field of view.
 * A scan with one row gives an image, unless some part of the grid has three entries.
 */
export function completeGrid(given: Partial<Grid>, geometry: Geometry, field = fieldOfView(geometry)): Grid {
  const parts = [given.spacing, given.centre];
  const axes = given.size?.length ?? (geometry.rows > 1 || parts.some((part) => part?.length === 3) ? 3 : 2);
  if (axes < 2) throw new InputError('grid.size needs two or three entries for an X-ray scan, such as [512,512,64].');
  if (axes === 2 && given.centre?.length === 3 && given.centre[2] !== 0) {
    throw new InputError(
      'grid.centre gives a height, but grid.size has no z. For one slice, give [x,y,1] as the size.',
    );
  }
  const pixelAtAxis = [0, 0, 1].map((side) => geometry.pixel[side] / magnification(geometry));
  const spacing = pixelAtAxis.map((step, axis) => given.spacing?.[axis] ?? given.spacing?.[0] ?? step);
  const extent = [2 * field.radius, 2 * field.radius, field.top - field.bottom];
  const size = extent.map((length, axis) => given.size?.[axis] ?? Math.max(1, Math.round(length / spacing[axis])));
  const centre = [0, 0, (field.bottom + field.top) / 2].map((middle, axis) => given.centre?.[axis] ?? middle);
  if (Math.max(...size) > limits.pixelsPerSide) {
    throw new InputError(
      `The grid would be ${size.slice(0, axes).join(' × ')} voxels, and the limit is ${limits.pixelsPerSide} a side. Check grid.spacing and the centre.`,
    );
  }
  return {
    size: size.slice(0, axes),
    spacing: spacing.slice(0, axes),
    centre: centre.slice(0, axes),
    ...(given.rotation ? { rotation: given.rotation } : {}),
  };
}
