import { conjugateGradients } from '../../math/krylov';
import { sparseFromRows, sparseOperator } from '../../math/sparse';
import type { ComplexField, Disc } from './disc';
import { quadraticFit } from './quadratic-fit';

/** The narrowest fit that is steady at the rim, in pixels. */
export const steadyFitPixels = 3.2;

const compass = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** The field plus ∇p, where Δp = −div field in the disc, and p has the given values at the transducers. */
export function withoutDivergence(
  [alongX, alongY]: ComplexField,
  rim: Float64Array,
  disc: Disc,
  checkpoint: () => void,
): ComplexField {
  const { pixel: step, cells } = disc;
  const fit = quadraticFit(disc, steadyFitPixels * step, checkpoint);
  const slopesOfY = fit(alongY).y;
  const rightSide = fit(alongX).x.map((slope, pixel) => (slope + slopesOfY[pixel]) * step ** 2);
  const laplacian = sparseFromRows(cells.length, cells.length, (pixel, add) => {
    for (const [right, up] of compass) {
      const neighbour = disc.numbers[cells[pixel] + up * disc.columns + right];
      if (neighbour >= 0) {
        add(pixel, 1);
        add(neighbour, -1);
        continue;
      }
      const [x, y] = [disc.x[pixel], disc.y[pixel]];
      const toRim = Math.max(1e-3 * step, Math.sqrt(1 - (y * right - x * up) ** 2) - (x * right + y * up));
      add(pixel, step / toRim);
      rightSide[pixel] += (step / toRim) * valueOnRim(rim, Math.atan2(y + toRim * up, x + toRim * right));
    }
  });
  const options = { iterations: 50 * disc.columns, tolerance: 1e-10, onStep: checkpoint };
  const gradient = fit(conjugateGradients(sparseOperator(laplacian).apply, rightSide, options).solution);
  return [alongX.map((value, i) => value + gradient.x[i]), alongY.map((value, i) => value + gradient.y[i])];
}

function valueOnRim(rim: Float64Array, angle: number): number {
  const place = (1 + angle / (2 * Math.PI)) * rim.length;
  const low = Math.floor(place);
  return (low + 1 - place) * rim[low % rim.length] + (place - low) * rim[(low + 1) % rim.length];
}
