import { expect, test } from 'vitest';
import { solidShapes, turned } from '../../../../../src/instruments/shared/solid';
import { createSolidTracer, voxelise } from '../../../../../src/instruments/xray/simulator/tracer';
import { seededRandom } from '../../../../../src/math/random';

const attenuation = [0.05, 0.11];

/** The attenuation at a point, by asking each body in turn whether it holds the point. */
function attenuationAt(bodies, point) {
  let value = 0;
  for (const { shape, centre, size, rotation, material, density, adds } of bodies) {
    let local = point.map((entry, axis) => entry - centre[axis]);
    for (const axis of [2, 1, 0])
      local = turned(
        local,
        rotation.map((degrees, i) => (i === axis ? -degrees : 0)),
      );
    const [x, y, z] = local.map((entry, axis) => Math.abs((2 * entry) / size[axis]));
    const reach = { ellipsoid: Math.hypot(x, y, z), cylinder: Math.max(Math.hypot(x, y), z), box: Math.max(x, y, z) };
    if (reach[shape] < 1) value = (adds ? value : 0) + density * attenuation[material];
  }
  return value;
}

function lineIntegrals(bodies, lines) {
  const tracer = createSolidTracer(
    bodies,
    { weights: [1], attenuation: attenuation.map((one) => [one]) },
    lines.length,
  );
  for (const [ray, line] of lines.entries()) {
    for (const [plane, entry] of line.flat().entries()) tracer.rays[plane * lines.length + ray] = entry;
  }
  return Array.from(tracer.trace(), (share) => -Math.log(share));
}

test.each([1, 2, 3])('overlapping turned solids give the integral of their attenuation (seed %i)', (seed) => {
  const random = seededRandom(seed);
  const triple = (least, most) => [0, 1, 2].map(() => least + (most - least) * random.uniform());
  const bodies = Array.from({ length: 9 }, (_, index) => ({
    shape: solidShapes[index % 3],
    centre: triple(-3, 3),
    size: triple(2, 8),
    rotation: triple(0, 180),
    material: index % 2,
    density: index === 7 ? 0 : 0.5 + random.uniform(),
    adds: index % 4 === 2,
  }));
  const lines = Array.from({ length: 8 }, () => [triple(-2, 2), turned([1, 0, 0], triple(0, 360))]);
  const step = 0.005;
  for (const [ray, integral] of lineIntegrals(bodies, lines).entries()) {
    const [point, direction] = lines[ray];
    let sum = 0;
    for (let t = -13; t < 13; t += step)
      sum +=
        step *
        attenuationAt(
          bodies,
          point.map((entry, i) => entry + t * direction[i]),
        );
    expect(Math.abs(integral - sum)).toBeLessThan(1.5e-3);
  }
});

test('no ray of a fan misses a small ball far from where the rays are given', () => {
  const ball = { shape: 'ellipsoid', centre: [500, 1.5, 0], size: [1, 1, 1], material: 0, density: 1, adds: false };
  const lines = Array.from({ length: 256 }, (_, ray) => [[0, 0, 0], turned([1, 0, 0], [0, 0, 0.002 * ray])]);
  const integrals = lineIntegrals([ball], lines);
  for (const [ray, [, [x, y]]] of lines.entries()) {
    expect(integrals[ray] / attenuation[0]).toBeCloseTo(2 * Math.sqrt(Math.max(0, 0.25 - (500 * y - 1.5 * x) ** 2)), 2);
  }
});

test('a ray along the axis of a cylinder or an edge of a box has the full length', () => {
  for (const shape of ['cylinder', 'box']) {
    const body = { shape, centre: [0, 0, 1], size: [2, 2, 6], material: 0, density: 1, adds: false };
    const lines = [0, 0.5, 1.5, -3].map((x) => [
      [x, 0, 0],
      [0, 0, 1],
    ]);
    expect(lineIntegrals([body], lines)).toEqual([0.3, 0.3, 0, 0].map((value) => expect.closeTo(value, 4)));
  }
});

test('voxels keep a solid’s mass and its place', () => {
  const body = {
    shape: 'ellipsoid',
    centre: [1.3, -2.1, 0.6],
    size: [9, 5, 4],
    rotation: [20, 30, 40],
    material: 0,
    density: 2,
  };
  const values = voxelise([{ ...body, adds: false }], [1], {
    size: [32, 32, 32],
    spacing: [0.5, 0.5, 0.5],
    centre: [0, 0, 0],
  });
  const mass = values.reduce((sum, value) => sum + value, 0);
  const centreAlong = (stride) =>
    values.reduce((sum, value, i) => sum + value * 0.5 * ((Math.floor(i / stride) % 32) - 15.5), 0) / mass;
  expect(mass / 8 / ((2 * Math.PI * 9 * 5 * 4) / 6)).toBeCloseTo(1, 2);
  expect([1, 32, 1024].map(centreAlong)).toEqual(body.centre.map((entry) => expect.closeTo(entry, 2)));
});
