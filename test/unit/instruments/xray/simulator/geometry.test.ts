import { expect, test } from 'vitest';
import { findPreset } from '../../../../../src/instruments/simulation';
import { xray } from '../../../../../src/instruments/xray/instrument';
import { attenuationOf } from '../../../../../src/instruments/xray/simulator/materials';
import { relativeError } from '../../../../support/blobs';
import { reconstructed } from '../../../../support/reconstruct';
import { idealMachine, objectFile, simulated, simulation, viewOf } from '../../../../support/simulate';
import { writeVolume } from '../../../../support/volumes';
import { scratchFolder, testWork } from '../../../../support/work';

const centre = [7, -4, 3];
const cone = { beam: 'cone', sourceToAxis: 60, sourceToDetector: 120, focalSpot: 0 };

/** Where the scan folder's definition puts the shadow of a point, in pixels. */
function shadowOf([x, y, z], setup, degrees, size) {
  const { beam, sourceToAxis, sourceToDetector, detector, offset, pitch = 0, startZ = 0 } = setup;
  const angle = (degrees * Math.PI) / 180;
  const side = -x * Math.sin(angle) + y * Math.cos(angle);
  const depth = sourceToAxis - x * Math.cos(angle) - y * Math.sin(angle);
  const height = z - startZ - (pitch * degrees) / 360;
  let place = [side, height];
  if (detector === 'curved')
    place = [Math.atan(side / depth), height / Math.hypot(side, depth)].map((t) => t * sourceToDetector);
  else if (beam === 'cone') place = place.map((t) => (t * sourceToDetector) / depth);
  return place.map((t, axis) => t - offset[axis] + (size - 1) / 2);
}

test.each([
  {},
  { ...cone, offset: 6, arc: -200, startAngle: 30 },
  { ...cone, detector: 'curved', order: 'golden' },
  { ...cone, detector: 'curved', pitch: 9, arc: 720, startAngle: 50 },
  { ...cone, pitch: -9, arc: 720 },
])('a bead’s shadow falls where scan.json says: %o', async (geometry) => {
  const bead = objectFile([{ shape: 'ellipsoid', centre, size: [3, 3, 3], material: 'Al' }]);
  const machine = await simulation({
    ...idealMachine,
    columns: 64,
    rows: 64,
    views: 7,
    rays: 4,
    objectFile: bead,
    ...geometry,
  });
  const { flats } = await machine.calibrate(testWork());
  for (let view = 0; view < 7; view++) {
    const { projections, angles } = await machine.expose(view, testWork());
    const depths = Array.from(projections.values, (count, i) => Math.log(flats.values[i] / count));
    const moment = (place) => depths.reduce((sum, depth, i) => sum + depth * place(i), 0);
    const found = [moment((i) => i % 64), moment((i) => Math.floor(i / 64))].map((sum) => sum / moment(() => 1));
    expect(found).toEqual(
      shadowOf(centre, machine.protocol.setup, angles.values[0], 64).map((t) => expect.closeTo(t, 1)),
    );
  }
});

test('golden-angle views cover the arc evenly from the start', async () => {
  const machine = await simulation({ order: 'golden', columns: 8, rows: 1 });
  const angles = [];
  for (let view = 0; view < 21; view++) angles.push((await machine.expose(view, testWork())).angles.values[0]);
  angles.sort((a, b) => a - b);
  expect(Math.max(...angles.map((angle, i) => (angles[i + 1] ?? 360) - angle))).toBeLessThan((1.5 * 360) / 21);
});

/** A preset with a quarter of its pixels and views, at the same counts. */
function binned(preset) {
  const { columns, rows, pixel, views, gain } = xray.simulator.controls.parse(findPreset(xray, preset).controls);
  return { preset, columns: columns / 4, rows: rows / 4, pixel: 4 * pixel, views: views / 4, gain: gain / 16 };
}

test.each(xray.simulator.presets.map(({ id }) => id))('the %s preset raises no warning', async (preset) => {
  expect((await simulation({ preset })).warnings).toEqual([]);
});

test.each([
  ['micro-ct', {}],
  ['synchrotron', { object: 'casting' }],
  ['c-arm', { object: 'thorax' }],
  ['micro-ct', { offset: 30, size: 36, beam: 'fan', object: 'qa-cylinder' }],
  ['helical', { pitch: 0, arc: 360, views: 120 }],
])('reconstructing %s with %o recovers the truth', async (preset, changes) => {
  const { folder, truth } = await simulated({ ...binned(preset), ...changes });
  expect(relativeError((await reconstructed(folder)).values, truth)).toBeLessThan(0.27);
});

test.each(xray.simulator.controls.shape.object.unwrap().options)('the %s fits its stated size', async (object) => {
  const { warnings } = await simulation({ ...idealMachine, object, size: 31.9, columns: 32, rows: 32 });
  expect(warnings.filter((warning) => warning.includes('wider'))).toEqual([]);
  expect((await simulation({ ...idealMachine, object, size: 36, columns: 32, rows: 32 })).warnings.at(-1)).toContain(
    'wider',
  );
});

test('a volume casts the shadow of the object that it holds, and is its own truth', async () => {
  const peak = attenuationOf('Al', 60);
  const blob = (x, y, z) => peak * Math.exp(-((x - 3) ** 2 + (y + 2) ** 2 + (z - 1) ** 2) / 8);
  const volume = await writeVolume(
    scratchFolder(),
    testWork(),
    { size: [48, 40, 24], spacing: [0.5, 0.5, 0.75] },
    blob,
  );
  const machine = { ...idealMachine, objectFile: volume.path, columns: 25, rows: 9, views: 8 };
  const counts = await viewOf(machine, 1);
  const side = (-3 - 2) * Math.SQRT1_2;
  const exact = Array.from(
    counts,
    (_, i) => Math.sqrt(8 * Math.PI) * blob(3, -2 + (i % 25) - 12 - side, Math.floor(i / 25) - 4),
  );
  expect(
    relativeError(
      Array.from(counts, (count) => -Math.log(count / 60_000)),
      exact,
    ),
  ).toBeLessThan(0.02);
  const { truth } = await simulated(machine);
  expect(truth[(5 * 25 + 10) * 25 + 15] / peak).toBeCloseTo(1, 1);
});

test.each([
  [{ preset: 'carm' }, 'Did you mean c-arm?'],
  [{ votlage: 80 }, 'Did you mean voltage?'],
  [{ voltage: 900 }, 'up to 450'],
  [{ sourceToAxis: 10 }, 'would hit the source'],
  [{ sourceToDetector: 100 }, 'behind the axis'],
  [{ focalSpot: 5, pixel: 0.1 }, 'blur over 130 pixels'],
  [{ pitch: 500, arc: 36_000 }, 'more than 32768 slices'],
  [{ pitch: 5, order: 'golden' }, 'in sequence'],
  [{ voltage: 10, filterThickness: 20 }, 'stops the whole beam'],
])('%o is refused with a reason', async (controls, reason) => {
  await expect(async () => simulation(controls)).rejects.toThrow(reason);
});

test('a faulty object file is named, with its fault', async () => {
  const refusal = (pieces, format) => expect(simulation({ objectFile: objectFile(pieces, format) })).rejects;
  await refusal([{ shape: 'box', size: [1, 1], material: 'Al' }]).toThrow(/object\.json: pieces\[0\]\.size/);
  await refusal([{ shape: 'box', size: [1, 1, 1], material: 'watter' }]).toThrow('Did you mean water?');
  await refusal([], 2).toThrow('newer Tomodesk');
});
