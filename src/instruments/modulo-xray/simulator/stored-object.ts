// An object that an operator brings as a file: a slice, or its sinogram.
import { defineTask } from '../../../compute/task';
import { chirpTransform, turnPair } from '../../../math/convolution';
import { toComplex } from '../../../math/fft';
import { bilinear } from '../../../math/interpolation';
import type { Grid } from '../../../model/grid';
import { type MapFile, type PlaneFunction, sampleMap } from '../../shared/plane-maps';
import { columnDirection, columnPosition, type ModuloSetup } from '../setup';
import { lowPassed } from './signal';

export interface StoredObject {
  /** A sinogram has one row for each view, spread evenly over 180°, and spans the detector. */
  readonly kind: 'slice' | 'sinogram';
  readonly file: MapFile;
  /** Half the detector's width, in mm. */
  readonly radius: number;
}

/** The share of the detector that a slice's longer side spans. The rest is the margin that unfolding needs. */
const sliceShare = 0.9;

/** Only the disc within the slice's longer side counts, since its corners would leave the detector. */
function sliceFunction({ file: { values, columns, rows }, radius }: StoredObject): PlaneFunction {
  const reach = sliceShare * radius;
  const pixel = (2 * reach) / Math.max(columns, rows);
  return (x, y) => {
    const isInside =
      x * x + y * y < reach * reach && Math.abs(x) < (columns * pixel) / 2 && Math.abs(y) < (rows * pixel) / 2;
    return isInside ? bilinear(values, columns, rows, x / pixel + (columns - 1) / 2, y / pixel + (rows - 1) / 2) : 0;
  };
}

/** Line integrals at even steps from −radius to radius. Those of a slice lie about half of its pixel apart. */
function fineRow(object: StoredObject, angle: number): Float64Array {
  const { values, columns, rows } = object.file;
  if (object.kind === 'sinogram') {
    const view = Math.round((angle * rows) / 180) % rows;
    return Float64Array.from(values.subarray(view * columns, (view + 1) * columns));
  }
  const valueAt = sliceFunction(object);
  const side = Math.max(columns, rows);
  const [cosine, sine] = [Math.cos(columnDirection(angle)), Math.sin(columnDirection(angle))];
  const step = object.radius / side;
  return Float64Array.from({ length: 2 * side + 1 }, (_, column) => {
    const across = (column - side) * step;
    let sum = 0;
    for (let along = -object.radius; along < object.radius; along += 1.5 * step)
      sum += valueAt(across * cosine - along * sine, across * sine + along * cosine);
    return 1.5 * step * sum;
  });
}

interface StoredView {
  readonly object: StoredObject;
  readonly setup: ModuloSetup;
  readonly columns: number;
  readonly angle: number;
}

/** One view through an ideal low-pass filter, which also ends at the highest frequency that the file holds. */
export const projectStored = defineTask(
  'modulo-xray.projectStored',
  ({ object, setup, columns, angle }: StoredView) => {
    const row = fineRow(object, angle);
    const pitch = (2 * object.radius) / (row.length - 1);
    const shift = columnPosition(setup, columns, 0) + object.radius;
    return lowPassed(setup, columns, (nodes, step) => {
      const pairs = toComplex(row);
      for (let sample = 0; sample < row.length; sample++) turnPair(pairs, sample, (-step * pitch * sample) / 2);
      const spectrum = chirpTransform(pairs, -step * pitch, nodes);
      for (let node = 0; node < nodes; node++) turnPair(spectrum, node, (node + 0.5) * step * shift);
      return spectrum.map((value, index) =>
        (Math.floor(index / 2) + 0.5) * step * pitch < Math.PI ? value * pitch : 0,
      );
    });
  },
);

export const drawStored = defineTask(
  'modulo-xray.drawStored',
  ({ object, grid }: { object: StoredObject; grid: Grid }) => sampleMap(grid, sliceFunction(object)),
);
