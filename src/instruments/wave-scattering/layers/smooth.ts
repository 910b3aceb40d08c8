import type { Grid } from '../../../model/grid';

/** The filter [¼, ½, ¼] along both axes, with zeros outside. It is its own transpose. */
export function smoothed(values: Float64Array, { size: [columns] }: Grid): Float64Array {
  const { length } = values;
  const alongX = new Float64Array(length);
  for (let first = 0; first < length; first += columns) {
    const last = first + columns - 1;
    for (let at = first; at <= last; at++)
      alongX[at] = 0.5 * values[at] + 0.25 * ((at > first ? values[at - 1] : 0) + (at < last ? values[at + 1] : 0));
  }
  const result = new Float64Array(length);
  for (let at = 0; at < length; at++)
    result[at] =
      0.5 * alongX[at] +
      0.25 * ((at >= columns ? alongX[at - columns] : 0) + (at + columns < length ? alongX[at + columns] : 0));
  return result;
}
