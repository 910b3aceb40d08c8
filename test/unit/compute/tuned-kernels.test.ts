// Each tuned kernel against the plainest statement of its sum, on noise, which hides no slip.
import { expect, test } from 'vitest';
import { backprojectTile, tilesOf } from '../../../src/compute/backprojector';
import { backprojectByGridding } from '../../../src/compute/gridding/backprojector';
import { projectViews } from '../../../src/compute/ray-projector';
import { weightedKernels } from '../../../src/compute/weighted-backprojector';
import { fft, toComplex } from '../../../src/math/fft';
import { kaiserBessel, kaiserBesselTransform } from '../../../src/math/kaiser-bessel';
import { seededRandom } from '../../../src/math/random';
import { indicesOf, wholeRange } from '../../../src/model/range';
import { raySystemOf } from '../../../src/xray/iterative/projector';
import { relativeError } from '../../support/blobs';

const eightyDecibels = 1e-4;
const random = seededRandom(11);
const noise = (length) => Float32Array.from({ length }, () => random.normal());
const sumOver = (count, term) => indicesOf(wholeRange(count)).reduce((sum, i) => sum + term(i), 0);
const linear = (place, valueAt) =>
  (1 - (place - Math.floor(place))) * valueAt(Math.floor(place)) +
  (place - Math.floor(place)) * valueAt(Math.floor(place) + 1);

const angles = [0.1, 1.3, 2.9, 4.2, 5.5];
const spaceOf = (changes) => ({
  ...{ size: [21, 18, 32], origin: [-8.2, -11.4, -14.7], perColumn: [0.96, 0.28], perRow: [-0.28, 0.96], perSlice: 1 },
  ...{ radius: 12, inverseSourceDistance: 1 / 90, columnsPerLength: 1.1, linesPerLength: 1, ...changes },
});

function viewsOf(lines, poseEnd = []) {
  const poses = angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle), 20.3, lines / 2 + 0.2, ...poseEnd]);
  return {
    values: noise(angles.length * 42 * lines),
    poses: Float32Array.from(poses),
    columns: 42,
    lines: wholeRange(lines),
  };
}

const slabOf = ({ size }) => ({
  values: new Float32Array(size[0] * size[1] * size[2]),
  slices: wholeRange(size[2]),
  isEmpty: true,
});

/** `valueAt` gets each voxel within the field of view, by its position and its indices. */
function plainVolume({ size, origin, perColumn, perRow, radius }, valueAt) {
  return Float32Array.from({ length: size[0] * size[1] * size[2] }, (_, i) => {
    const [column, row, slice] = [i % size[0], Math.floor(i / size[0]) % size[1], Math.floor(i / size[0] / size[1])];
    const [x, y] = [0, 1].map((axis) => origin[axis] + column * perColumn[axis] + row * perRow[axis]);
    return Math.hypot(x, y) > radius ? 0 : valueAt({ x, y, column, row, slice });
  });
}

function plainBackprojection(space, { values, columns, lines }, { isCurved = false, power = 2 } = {}) {
  const nearness = space.inverseSourceDistance;
  return plainVolume(space, ({ x, y, slice }) =>
    sumOver(angles.length, (view) => {
      const [cosine, sine] = [Math.cos(angles[view]), Math.sin(angles[view])];
      const [side, depth] = [y * cosine - x * sine, 1 - (x * cosine + y * sine) * nearness];
      const zoom = 1 / (isCurved ? Math.hypot(side * nearness, depth) : depth);
      const along = isCurved ? Math.atan((side * nearness) / depth) / nearness : side * zoom;
      const height = (space.origin[2] + slice * space.perSlice) * space.linesPerLength * zoom;
      const line = nearness === 0 || lines.end === 1 ? slice : lines.end / 2 + 0.2 + height;
      const columnAt = (column) => linear(line, (at) => values[(view * columns + column) * lines.end + at] ?? 0);
      return zoom ** power * linear(20.3 + along * space.columnsPerLength, columnAt);
    }),
  );
}

function tunedBackprojection(space, views, family = undefined) {
  const slab = slabOf(space);
  for (const tile of tilesOf(space)) backprojectTile(space, views, tile, slab, family);
  return slab.values;
}

// The cone kernel walks a line in three ways, by the lines from one slice to the next.
test.each([
  ['addCone', 96, {}],
  ['addCone', 96, { linesPerLength: 1.25 }],
  ['addCone', 96, { linesPerLength: 1.9 }],
  ['addCone', 96, { linesPerLength: 0.4, size: [21, 18, 13] }],
  ['addParallel', 32, { inverseSourceDistance: 0 }],
  ['addSlice', 96, { size: [21, 18, 1] }],
  ['addSlice', 1, { size: [21, 18, 1] }],
])('%s on %i lines with %j', (kernel, lines, changes) => {
  const [space, views] = [spaceOf({ kernel, ...changes }), viewsOf(lines)];
  expect(relativeError(tunedBackprojection(space, views), plainBackprojection(space, views))).toBeLessThan(
    eightyDecibels,
  );
});

test.each([
  ['addCone', 'distance', false],
  ['addCone', 'distanceSquared', true],
  ['addSlice', 'distance', true],
])('the weighted %s by %s, curved: %s', (kernel, weighting, curved) => {
  const space = spaceOf({ kernel, size: [21, 18, kernel === 'addSlice' ? 1 : 32] });
  const views = viewsOf(96, [0, 1, -space.origin[2]]);
  const tuned = tunedBackprojection(space, views, weightedKernels({ weighting, curved, firstAngle: 0, lastAngle: 6 }));
  const plain = plainBackprojection(space, views, { isCurved: curved, power: weighting === 'distance' ? 1 : 2 });
  expect(relativeError(tuned, plain)).toBeLessThan(eightyDecibels);
});

test('gridding, against fft.js and a window that is summed cell by cell', () => {
  const space = spaceOf({ kernel: 'addParallel', size: [7, 6, 8], origin: [-3.2, -2.4, 0], inverseSourceDistance: 0 });
  const [views, slab] = [viewsOf(8), slabOf(space)];
  backprojectByGridding(space, views, { columns: wholeRange(7), rows: wholeRange(6), slices: slab.slices }, slab);

  const [length, side, window] = [128, 64, { width: 4, shape: 9 }];
  /** What gridding makes of exp(2πi · frequency · step), as its size and its angle. */
  const wave = (frequency, step) => {
    const cells = [-1, 0, 1, 2].map((near) => Math.floor(frequency * side) + near);
    const [real, imaginary] = [Math.cos, Math.sin].map((part) =>
      sumOver(
        4,
        (i) => kaiserBessel(window, cells[i] - frequency * side) * part((2 * Math.PI * cells[i] * step) / side),
      ),
    );
    return [Math.hypot(real, imaginary) / kaiserBesselTransform(window, step / side), Math.atan2(imaginary, real)];
  };
  const spectrumOf = (view, slice) => {
    const pairs = toComplex(
      indicesOf(wholeRange(42)).map((column) => views.values[(view * 42 + column) * 8 + slice]),
      length,
    );
    fft(pairs);
    return pairs;
  };
  const plain = plainVolume(space, ({ x, y, column, row, slice }) =>
    sumOver(angles.length, (view) => {
      const columnsAlong = ([a, b]) =>
        (b * Math.cos(angles[view]) - a * Math.sin(angles[view])) * space.columnsPerLength;
      const [perColumn, perRow, spectrum] = [
        columnsAlong(space.perColumn),
        columnsAlong(space.perRow),
        spectrumOf(view, slice),
      ];
      const middle = 20.3 + columnsAlong([x, y]) - (column - 3) * perColumn - (row - 3) * perRow;
      return sumOver(0.75 * length, (k) => {
        const frequency = k / length;
        const [inX, inY] = [wave(frequency * perColumn, column - 3), wave(frequency * perRow, row - 3)];
        const angle = 2 * Math.PI * frequency * middle + inX[1] + inY[1];
        const fade = Math.sin((Math.PI / 2) * Math.min(1, 8 * (0.75 - frequency)));
        const weight = k === 0 ? 1 : 2 * ((fade * Math.sin(Math.PI * frequency)) / (Math.PI * frequency)) ** 2;
        return (
          (weight * inX[0] * inY[0] * (spectrum[2 * k] * Math.cos(angle) - spectrum[2 * k + 1] * Math.sin(angle))) /
          length
        );
      });
    }),
  );
  expect(relativeError(slab.values, plain)).toBeLessThan(eightyDecibels);
});

test.each([1, 1.3, 2.4])("Joseph's projector in a cone, with rows %f mm apart", (rowPitch) => {
  const [size, columns, rows, toAxis, toDetector] = [[13, 11, 17], 20, 14, 60, 75];
  const geometry = {
    ...{ source: { toAxis, toDetector }, columns, rows, pixel: [1.2, rowPitch], offset: [0, 0] },
    ...{ angles, curved: false, startZ: 0, pitch: 0 },
  };
  const volume = noise(size[0] * size[1] * size[2]);
  const tuned = new Float32Array(angles.length * columns * rows);
  const system = raySystemOf(geometry, { size, spacing: [1, 1, 1], centre: [0, 0, 0] });
  projectViews(system, volume, wholeRange(angles.length), tuned, () => {});

  const voxel = (...at) =>
    at.every((i, axis) => i >= 0 && i < size[axis]) ? volume[(at[1] * size[0] + at[0]) * size[2] + at[2]] : 0;
  const plain = tuned.map((_, i) => {
    const angle = angles[Math.floor(i / rows / columns)];
    const [u, v] = [
      1.2 * ((Math.floor(i / rows) % columns) - (columns - 1) / 2),
      rowPitch * ((i % rows) - (rows - 1) / 2),
    ];
    const source = [toAxis * Math.cos(angle), toAxis * Math.sin(angle), 0].map((at, axis) => at + (size[axis] - 1) / 2);
    const way = [
      -toDetector * Math.cos(angle) - u * Math.sin(angle),
      u * Math.cos(angle) - toDetector * Math.sin(angle),
      v,
    ];
    const main = Math.abs(way[0]) >= Math.abs(way[1]) ? 0 : 1;
    const sum = sumOver(size[main], (plane) => {
      const [x, y, z] = source.map((start, axis) => start + ((plane - source[main]) / way[main]) * way[axis]);
      return linear(x, (a) => linear(y, (b) => linear(z, (c) => voxel(a, b, c))));
    });
    return (sum * Math.hypot(...way)) / Math.abs(way[main]);
  });
  expect(relativeError(tuned, plain)).toBeLessThan(eightyDecibels);
});
