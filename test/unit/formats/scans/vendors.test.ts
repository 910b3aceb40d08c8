import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { openScan } from '../../../../src/formats/open-scan';
import { planReconstruction } from '../../../../src/workbench/reconstruct';
import { balls, bench, counts, forViews, lineIntegrals, numbered, tiff } from '../../../support/exports/bench';
import { writeFiles } from '../../../support/exports/containers';
import { openExport, without } from '../../../support/exports/open';
import * as vendors from '../../../support/exports/vendors';
import { scratchFolder, testWork } from '../../../support/work';

const { bruker, nikon, rxSolutions, waygate } = vendors;
const grid = { size: [33, 33, 21], spacing: [0.5, 0.5, 0.5], centre: [0, 0, 0] };

/** Each ball has its value right up to its edge, and there is nothing just outside it. */
async function expectBalls(scan, settings = {}) {
  const work = testWork();
  const plan = await planReconstruction(scan, { format: 1, settings: { grid, ...settings } }, work);
  const values = new Float32Array(33 * 33 * 21);
  await plan.run(plan.header.grid, {
    signal: work.signal,
    write: async (slab) => values.set(slab.values, slab.firstSlice * 33 * 33),
  });
  const positionOf = (i) =>
    [(i % 33) - 16, (Math.floor(i / 33) % 33) - 16, Math.floor(i / 33 ** 2) - 10].map((steps) => steps / 2);
  for (const { centre, radius, attenuation } of balls) {
    const depthOf = (i) => radius - Math.hypot(...positionOf(i).map((position, axis) => position - centre[axis]));
    const errorWhere = (isThere, truth) => {
      const chosen = values.filter((_, i) => isThere(depthOf(i)));
      return Math.hypot(...chosen.map((value) => value - truth)) / Math.sqrt(chosen.length) / attenuation;
    };
    expect(errorWhere((depth) => depth > 0.4, attenuation)).toBeLessThan(0.05);
    expect(errorWhere((depth) => depth < -0.4 && depth > -1, 0)).toBeLessThan(0.07);
  }
}

const rollByEnds = Math.tan((3 * Math.PI) / 180) * bench.rows * bench.pixel;

describe('the balls come out with their values, in their places', () => {
  test.each([
    ['Nikon', () => nikon(), '.'],
    ['Nikon, with .ang', () => nikon({ angleFile: 'pièce 1.ang' }), 'pièce 1.ang'],
    [
      'Nikon, with _ctdata.txt and an image folder',
      () => nikon({ angleFile: '_ctdata.txt', folder: 'raw' }),
      'raw/pièce 1_0007.tif',
    ],
    [
      'Nikon, with the axis by its ends',
      () =>
        nikon({
          offset: 2,
          roll: 3,
          keys: { CentreOfRotationTop: 2 - rollByEnds / 2, CentreOfRotationBottom: 2 + rollByEnds / 2 },
        }),
      '.',
    ],
    [
      'Nikon, with the axis by the object',
      () => nikon({ offset: -2, roll: -3, keys: { ObjectOffsetX: -0.8, ObjectRoll: -3 } }),
      '.',
    ],
    ['Bruker, a short scan', () => bruker(), 'Zahn010003.tif'],
    ['Bruker, clockwise and with drift', () => bruker({ direction: 'CW', drift: true }), '.'],
    ['Bruker, the second part of a stack', () => bruker({ positions: [45, 46.5] }), 'Zahn01~010003.tif'],
    ['Waygate', () => waygate(), '.'],
    ['Waygate, with .pcj', () => waygate({ stage: { rise: () => 0 } }), 'echo 40.pcj'],
    ['Zeiss', vendors.zeiss, '.'],
    ['RX Solutions', rxSolutions, 'Proj/img_00003.tif'],
    ['TESCAN', vendors.tescan, 'io000000.tif'],
    ['TESCAN, older', () => vendors.tescan({ older: true }), '.'],
    ['North Star', vendors.northStar, 'Radiographs-part'],
    ['Diondo', vendors.diondo, 'part_Projections/part_0002.raw'],
    ['YXLON', vendors.yxlon, 'Projections'],
    ['YXLON, as text and raw', vendors.yxlonText, '.'],
    ['RTK', vendors.rtk, 'projections.mha'],
  ])('%s', async (_, write, picked) => expectBalls(await openExport(write(), picked)));

  test.each([
    ['a step', { first: 0, step: 6 }],
    ['a list for the whole series', forViews((view) => 6 * view)],
  ])('bare images with one missing, and angles by %s', async (_, angles) => {
    const files = numbered(
      'p#.tif',
      0,
      forViews((view) => tiff(counts(lineIntegrals(6 * view)))),
    );
    const setup = { beam: 'cone', sourceToAxis: 40, sourceToDetector: 100, pixel: [0.8, 0.8] };
    await expectBalls(await openExport(without(files, 'p3.tif')), {
      setup,
      angles,
      flipRows: true,
      air: bench.air,
      centre: 27.5,
    });
  });
});

test('each part of a stack opens with its height', async () => {
  const folder = writeFiles(
    scratchFolder(),
    bruker({ positions: [45, 51, 57], keys: { 'Number of connected scans': 4 } }),
  );
  const { parts, warnings } = await openScan({ path: path.join(folder, 'Zahn01.log') });
  const opened = await Promise.all(parts.map((part) => openScan(part)));
  expect(opened.map(({ name, setup }) => [name, setup.startZ])).toEqual([
    ['Zahn01~00', 0],
    ['Zahn01~01', -6],
    ['Zahn01~02', -12],
  ]);
  expect(warnings.join()).toMatch(/counts 4 connected scans/);
});

test('a helix gives its pitch and its height at 0°', async () => {
  const { setup } = await openExport(rxSolutions({ heightAt: (angle) => -3 + (5 * angle) / 360 }));
  expect(setup).toMatchObject({
    pitch: expect.closeTo(5, 3),
    startZ: expect.closeTo(-3, 3),
    roll: expect.closeTo(3, 3),
  });
  const rising = await openExport(
    waygate({ stage: { rise: (angle) => (8 * angle) / 360 }, sections: { Helixscan: { Active: 1 } } }),
  );
  expect(rising.setup.pitch).toBeCloseTo(-8, 3);
});

test("Nikon's polynomial becomes the default hardening", async () => {
  const { defaults } = await openExport(nikon({ keys: { CoefX1: 0.75, CoefX2: 0.25, Scale: 2 } }));
  expect(defaults.hardening).toEqual([1.5, 0.5, 0, 0]);
});

test.each([
  [() => nikon({ keys: { ObjectTilt: 0.2 } }), /ObjectTilt=0.2 is not used/],
  [() => nikon({ keys: { ObjectRoll: 0.2 } }), /Nikon's offsets and roll has not been confirmed/],
  [() => bruker({ keys: { 'Image Rotation': 0.136 } }), /Image Rotation=0.136 is not used/],
  [() => waygate({ sections: { Multiscan: { Active: 1, NrScans: 2, Dist: 53 } } }), /one of 2 stacked scans/],
  [() => vendors.rtk({ keys: { OutOfPlaneAngle: 1 } }), /leans out of its plane by 1°/],
  [vendors.diondo, /direction of rotation of Diondo/],
])('what is unused or unconfirmed is said: %#', async (write, warning) => {
  expect((await openExport(write())).warnings.join('\n')).toMatch(warning);
});

test.each([
  [() => bruker({ keys: { 'Scanning Trajectory': 'SPIRAL' } }), /trajectory SPIRAL/],
  [() => waygate({ sections: { Helixscan: { Active: 1 } } }), /a helix, and no .pcj/],
  [() => rxSolutions({ heightAt: (angle) => (angle < 200 ? 0 : 5) }), /height changes in steps/],
  [() => vendors.yxlon({ trajectory: 'HelixTrajectory' }), /trajectory HelixTrajectory/],
  [() => vendors.rtk({ keys: { OutOfPlaneAngle: 30 } }), /tilted by 30°/],
  [() => nikon({ keys: { ObjectTilt: 30 } }), /laminography/],
  [() => ({ 'Scan.xml': '<Scan xmlns="http://baden.varian.com/cr.xsd"><SAD>1000</SAD></Scan>' }), /Varian/],
  [() => nikon({ keys: { Projections: 1e9 } }), /Projections .* from 1 to 200000/],
  [() => nikon({ keys: { DetectorPixelsX: 112 } }), /gives 112 × 44 pixels, but its images have 56 × 44/],
  [() => nikon({ keys: { SrcToObject: 400 } }), /That cannot be/],
])('what cannot be reconstructed is refused by name: %#', async (write, message) => {
  await expect(openExport(write())).rejects.toThrow(message);
});
