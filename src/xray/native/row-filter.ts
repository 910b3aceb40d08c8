import { createLineFilter, type LineFilter, paddedLength, responseOf } from '../../compute/line-filter';
import { lengthOf } from '../../model/range';
import { type NativeLayout, sourceOf } from './layout';

/** The band-limited kernel of the Hilbert transform, at a lag in samples that need not be whole. */
export const hilbertKernel = (lag: number): number => (lag === 0 ? 0 : (1 - Math.cos(Math.PI * lag)) / (Math.PI * lag));

/** γ / sin γ for the angle between two columns of a curved detector, and 1 on a flat one. */
export function curvatureFactor({ geometry }: NativeLayout, lag: number): number {
  const angle = Math.abs(lag * geometry.pixel[0]) / sourceOf(geometry).toDetector;
  // No two rays of a fan are half a turn apart, but the padded kernel may reach that far.
  return geometry.curved && angle > 0 && angle < 3 ? angle / Math.sin(angle) : 1;
}

/** Convolves lines of so many columns with a kernel, without wrapping round, into the layout's filtered columns. */
export function createRowFilter(
  { filteredColumns }: NativeLayout,
  lines: number,
  columns: number,
  kernel: (lag: number) => number,
): LineFilter {
  const shape = {
    lines,
    columns,
    firstOutput: filteredColumns.first,
    outputColumns: lengthOf(filteredColumns),
    zeroPadded: true,
  };
  const filter = createLineFilter(shape, responseOf(paddedLength(shape), kernel));
  filter.weights.fill(1);
  return filter;
}
