// Each tuned kernel against the plainest statement of its sum, on noise, which hides no slip.
import { expect, test } from 'vitest';
import { backprojectTile, tilesOf } from '../../../src/compute/backprojector';
import { backprojectByGridding } from '../../../src/compute/gridding/backprojector';
import { lengthenViews, projectViews, rayTilesOf, transposeTiles } from '../../../src/compute/ray-projector';
import { Rebinning } from '../../../src/compute/rebinning';
import { weightedKernels } from '../../../src/compute/weighted-backprojector';
import { backprojectProfiles, profilesOf } from '../../../src/instruments/shared/profile-backprojection';
import { fft, toComplex } from '../../../src/math/fft';
import { kaiserBessel, kaiserBesselTransform } from '../../../src/math/kaiser-bessel';
import { seededRandom } from '../../../src/math/random';
import { clamp } from '../../../src/math/scalar';
import { indicesOf, wholeRange } from '../../../src/model/range';
import { raySystemOf } from '../../../src/xray/iterative/projector';
import { sumSeries } from '../../../src/xray/oped/tasks';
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

function plainBackprojection(
  space,
  { values, columns, lines },
  { isCurved = false, power = 2, weightOf = () => 1 } = {},
) {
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
      return (
        weightOf(x * nearness, y * nearness, slice, angles[view]) *
        zoom ** power *
        linear(20.3 + along * space.columnsPerLength, columnAt)
      );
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

/** The ray from the source through a point, in source distances: its fan angle, and the point's share of its chord. */
function rayThrough(x, y, angle) {
  const [side, depth] = [y * Math.cos(angle) - x * Math.sin(angle), 1 - x * Math.cos(angle) - y * Math.sin(angle)];
  const fan = Math.atan2(side, depth);
  return { fan, depth, share: Math.hypot(side, depth) / (2 * Math.cos(fan)) };
}

const path = { curved: false, firstAngle: 0.4, lastAngle: 3.7, softness: 1.5 };
/** In these tests every view stands for the same part of the path, with the source level with the same slice. */
const [from, to, sourceSlice] = [0.1, 0.6, 14.7];

function chordWeight(x, y) {
  const end = Math.PI - 2 * rayThrough(x, y, path.firstAngle).fan;
  const start = path.lastAngle - path.firstAngle - Math.PI - 2 * rayThrough(x, y, path.lastAngle).fan;
  return (clamp(end - from, 0, to - from) + clamp(to - start, 0, to - from)) / 2;
}

/** A window's edge is where the chord to the helix's next turn (`way` = 1), or its last, passes over the point. */
function helicalWeight(weighting, rise) {
  return (x, y, slice, angle) => {
    const insides = [1, -1].map((way) => {
      const edgeAt = (turn) => {
        const { fan, share } = rayThrough(x, y, angle + turn);
        return sourceSlice + rise * (turn + share * (way * Math.PI - 2 * fan));
      };
      const climb = Math.abs(edgeAt(1e-4) - edgeAt(-1e-4)) / 2e-4;
      const reach = weighting === 'window' ? path.softness * rayThrough(x, y, angle).depth : climb * (to - from);
      return (way * Math.sign(rise) * (edgeAt(0) - slice)) / reach;
    });
    const inside = clamp(Math.min(...insides), -1, 1);
    const ofTriangle = inside < 0 ? (1 + inside) ** 2 / 2 : 1 - (1 - inside) ** 2 / 2;
    return (to - from) * (weighting === 'window' ? (1 + inside) / 2 : ofTriangle);
  };
}

test.each([
  ['addCone', 'chords', 0],
  ['addSlice', 'chords', 0],
  ['addCone', 'piInterval', 7],
  ['addCone', 'piInterval', -7],
  ['addCone', 'window', -5],
  ['addSlice', 'piInterval', 9],
])('the weighted %s by %s, rising %i slices for each radian', (kernel, weighting, slicesPerRadian) => {
  const space = spaceOf({ kernel, size: [21, 18, kernel === 'addSlice' ? 1 : 32] });
  const views = viewsOf(96, [from, to, sourceSlice]);
  const tuned = tunedBackprojection(space, views, weightedKernels({ ...path, weighting, slicesPerRadian }));
  const weightOf = weighting === 'chords' ? chordWeight : helicalWeight(weighting, slicesPerRadian);
  expect(relativeError(tuned, plainBackprojection(space, views, { power: 1, weightOf }))).toBeLessThan(eightyDecibels);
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

/** Every entry of Joseph's matrix for a cone, as a ray's index, a voxel's index and a length. */
function josephEntries({ source: { toAxis, toDetector }, columns, rows, pixel }, size) {
  const neighbours = (at, axis) =>
    [Math.floor(at), Math.floor(at) + 1].filter((i) => i >= 0 && i < size[axis]).map((i) => [i, 1 - Math.abs(at - i)]);
  return indicesOf(wholeRange(angles.length * columns * rows)).flatMap((ray) => {
    const angle = angles[Math.floor(ray / rows / columns)];
    const u = pixel[0] * ((Math.floor(ray / rows) % columns) - (columns - 1) / 2);
    const v = pixel[1] * ((ray % rows) - (rows - 1) / 2);
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    const source = [toAxis * cosine, toAxis * sine, 0].map((at, axis) => at + (size[axis] - 1) / 2);
    const way = [-toDetector * cosine - u * sine, u * cosine - toDetector * sine, v];
    const main = Math.abs(way[0]) >= Math.abs(way[1]) ? 0 : 1;
    const step = Math.hypot(...way) / Math.abs(way[main]);
    return indicesOf(wholeRange(size[main])).flatMap((plane) => {
      const [xs, ys, zs] = source.map((start, axis) =>
        neighbours(start + ((plane - source[main]) / way[main]) * way[axis], axis),
      );
      return xs.flatMap(([x, a]) =>
        ys.flatMap(([y, b]) => zs.map(([z, c]) => [ray, (y * size[0] + x) * size[2] + z, step * a * b * c])),
      );
    });
  });
}

test.each([1, 1.3, 2.4])("Joseph's projector and its transpose in a cone, with rows %f mm apart", (rowPitch) => {
  const size = [13, 11, 17];
  const geometry = {
    ...{ source: { toAxis: 60, toDetector: 75 }, columns: 20, rows: 14, pixel: [1.2, rowPitch], offset: [0, 0] },
    ...{ angles, curved: false, startZ: 0, pitch: 0 },
  };
  const [volume, rays] = [noise(size[0] * size[1] * size[2]), noise(angles.length * geometry.columns * geometry.rows)];
  const [plainRays, plainVoxels] = [new Float64Array(rays.length), new Float64Array(volume.length)];
  for (const [ray, voxel, length] of josephEntries(geometry, size)) {
    plainRays[ray] += length * volume[voxel];
    plainVoxels[voxel] += length * rays[ray];
  }

  const system = raySystemOf(geometry, { size, spacing: [1, 1, 1], centre: [0, 0, 0] });
  const [tunedRays, tunedVoxels, views] = [rays.map(() => 0), volume.map(() => 0), wholeRange(angles.length)];
  projectViews(system, volume, views, tunedRays, () => {});
  lengthenViews(system, views, rays);
  transposeTiles(system, rays, views, rayTilesOf(system), tunedVoxels, () => {});
  expect(relativeError(tunedRays, plainRays)).toBeLessThan(eightyDecibels);
  expect(relativeError(tunedVoxels, plainVoxels)).toBeLessThan(eightyDecibels);
});

test('rebinning down the columns of a table, with places beyond both ends', () => {
  const [rows, columns] = [6, 5];
  const table = noise(rows * columns);
  const places = noise(23).map((value) => 2.5 + 3 * value);
  const [rebinning, tuned] = [new Rebinning(places.length, columns), new Float32Array(places.length)];
  for (const [i, place] of places.entries()) rebinning.link(i, i % columns, place, rows);
  rebinning.apply(table, tuned);
  const plain = places.map((place, i) =>
    linear(clamp(place, 0, rows - 1), (row) => table[row * columns + (i % columns)] ?? 0),
  );
  expect(relativeError(tuned, plain)).toBeLessThan(eightyDecibels);
});

const context = { throwIfCancelled() {}, reportProgress() {} };

test("OPED's recurrence, against sin((k + 1) θ) / sin θ", async () => {
  const [space, terms] = [spaceOf({ size: [21, 18, 1] }), 37];
  const coefficients = Float64Array.from(noise(angles.length * terms));
  const image = new Float32Array(21 * 18);
  await sumSeries.run(
    { space, angles, series: new Float32Array(coefficients.buffer), terms, rows: wholeRange(18), image },
    context,
  );
  const plain = plainVolume(space, ({ x, y }) =>
    sumOver(angles.length, (view) => {
      const theta = Math.acos((y * Math.cos(angles[view]) - x * Math.sin(angles[view])) / space.radius);
      return sumOver(terms, (k) => (coefficients[view * terms + k] * Math.sin((k + 1) * theta)) / Math.sin(theta));
    }),
  );
  expect(relativeError(image, plain)).toBeLessThan(eightyDecibels);
});

test('profiles on planes, of which some miss a part of the grid', () => {
  const grid = { size: [9, 7, 5], spacing: [1, 1.2, 0.8], centre: [0.4, -0.3, 0.6] };
  const normals = angles.map((angle, i) => [Math.cos(angle) * Math.cos(i), Math.sin(angle) * Math.cos(i), Math.sin(i)]);
  const [rows, first, spacing] = [angles.map(() => noise(12)), -3.71, 0.7];
  const tuned = backprojectProfiles({ ...profilesOf(rows, normals, first, spacing), grid }, context);
  const plain = tuned.map((_, i) => {
    const point = [i % 9, Math.floor(i / 9) % 7, Math.floor(i / 63)].map(
      (index, axis) => grid.centre[axis] + (index - (grid.size[axis] - 1) / 2) * grid.spacing[axis],
    );
    return sumOver(normals.length, (direction) => {
      const place = (sumOver(3, (axis) => point[axis] * normals[direction][axis]) - first) / spacing;
      return place < 0 || place >= 11 ? 0 : linear(place, (sample) => rows[direction][sample]);
    });
  });
  expect(relativeError(tuned, plain)).toBeLessThan(eightyDecibels);
});
