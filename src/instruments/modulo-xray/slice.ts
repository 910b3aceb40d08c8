import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { coveredRadius, type ModuloSetup } from './setup';

const mostDefaultPixels = 512;
/** Gridding takes 64 bytes for each pixel, or up to four times that. */
const mostPixels = 2048;

/** What is not given comes from a square around the covered disc. A third axis of one slice is accepted, and dropped. */
export function sliceHeader(setup: ModuloSetup, columns: number, given: Partial<Grid> = {}): VolumeHeader {
  const width = 2 * coveredRadius(setup, columns);
  if (width <= 0) throw new InputError('setup.offset puts the axis outside the detector. Correct it.');
  if ([given.size, given.spacing, given.centre].some((axes) => axes?.length === 1) || (given.size?.[2] ?? 1) > 1)
    throw new InputError('The grid needs two numbers for each setting, for x and y: the result is one slice.');
  const count = given.size ? Math.max(...given.size) : Math.min(columns - 1, mostDefaultPixels);
  const spacing = given.spacing?.slice(0, 2) ?? [width / count, width / count];
  const size = given.size?.slice(0, 2) ?? spacing.map((step) => Math.max(1, Math.round(width / step)));
  const grid = { ...given, size, spacing, centre: given.centre?.slice(0, 2) ?? [0, 0] };
  checkSliceSize(grid);
  return { grid, lengthUnit: 'mm', quantity: 'Attenuation', valueUnit: '1/mm' };
}

export function checkSliceSize({ size }: Grid): void {
  if (Math.max(...size) > mostPixels)
    throw new InputError(`A slice of ${size.join(' × ')} pixels is too large. Keep each side within ${mostPixels}.`);
}
