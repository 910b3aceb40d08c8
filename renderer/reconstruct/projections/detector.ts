// The projection and the sinogram are drawn in detector pixels before binning, in which `centre` is given too.
import type { Views } from '../../../src/workbench/api/projection-routes';
import { heightOfRow, pixelAt, rowOfHeight } from '../../../src/xray/geometry';
import type { Extent } from '../../viewers/image/picture';
import type { Point } from '../../viewers/image/viewport';

const unbinned = (position: number, bin: number) => (position + 0.5) * bin - 0.5;

export function detectorExtent({ geometry, binning }: Views): Extent {
  return { x: [-0.5, geometry.columns * binning[0] - 0.5], y: [-0.5, geometry.rows * binning[1] - 0.5] };
}

/** The row that the rotation axis projects onto at a height. */
export const rowAt = ({ geometry, binning }: Views, height: number): number =>
  unbinned(rowOfHeight(geometry, height), binning[1]);

export const heightAt = ({ geometry, binning }: Views, row: number): number =>
  heightOfRow(geometry, (row + 0.5) / binning[1] - 0.5);

/** The image of the rotation axis, from the detector's first row to its last. */
export function axisLine({ geometry, binning }: Views): Point[] {
  return [-0.5, 0.5].map((side) => {
    const [column, row] = pixelAt(geometry, 0, geometry.offset[1] + side * geometry.rows * geometry.pixel[1]);
    return [unbinned(column, binning[0]), unbinned(row, binning[1])];
  });
}
