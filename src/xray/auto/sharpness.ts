import { defineTask } from '../../compute/task';
import type { Picture } from '../views/pictures';

/**
 * A score for comparing slices of one region: the root mean square of the gradient over its mean, so 1 or more.
 * It is highest when change is gathered in a few sharp edges. Both the doubled edges of a full turn and the arcs of half
 * a turn lower it. Differences are taken over three pixels, so that noise counts for less.
 */
export const scoreSharpness = defineTask('xray.sharpness', ({ values, width, height }: Picture) => {
  let [count, sum, squares] = [0, 0, 0];
  const across = (at: number, step: number, side: number) =>
    values[at + step - side] +
    2 * values[at + step] +
    values[at + step + side] -
    values[at - step - side] -
    2 * values[at - step] -
    values[at - step + side];
  for (let y = 1; y < height - 1; y++) {
    for (let at = y * width + 1; at < (y + 1) * width - 1; at++) {
      // The rim of the field of view is an edge of no meaning.
      if ([-width - 1, -width + 1, width - 1, width + 1].some((step) => values[at + step] === 0)) continue;
      const square = across(at, 1, width) ** 2 + across(at, width, 1) ** 2;
      count++;
      sum += Math.sqrt(square);
      squares += square;
    }
  }
  return sum > 0 ? Math.sqrt(squares * count) / sum : 1;
});
