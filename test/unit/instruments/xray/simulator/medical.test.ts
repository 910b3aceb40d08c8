import { expect, test } from 'vitest';
import { attenuationOf } from '../../../../../src/instruments/xray/simulator/materials';
import { idealMachine, simulation, viewOf } from '../../../../support/simulate';

const cylinder = { ...idealMachine, object: 'water', size: 100, columns: 121, rows: 1, rays: 1, photons: 1e6 };
const tube = { ...cylinder, source: 'tube', voltage: 80, filter: 'Al', filterThickness: 2 };

/** At so many millimetres from the middle. */
async function lineIntegralsOf(controls, offsets) {
  const counts = await viewOf(controls);
  return offsets.map((offset) => Math.log(counts[0] / counts[60 + offset]));
}

test('with the water correction, line integrals through water are in proportion to its chords', async () => {
  const [middle, side] = await lineIntegralsOf({ ...tube, waterCorrection: true }, [0, 40]);
  const [rawMiddle, rawSide] = await lineIntegralsOf(tube, [0, 40]);
  expect(side / middle).toBeCloseTo(0.6, 2);
  expect(rawSide / rawMiddle).toBeGreaterThan(0.62);
});

test('two filters of one metal act as one of both thicknesses', async () => {
  expect(await viewOf({ ...tube, secondFilterThickness: 3 })).toEqual(await viewOf({ ...tube, filterThickness: 5 }));
});

test('a metal rod takes the place of the water where it stands', async () => {
  const offsets = [20, -20];
  const [through, beside] = await lineIntegralsOf({ ...cylinder, metalPieces: [[7, 20, 4]] }, offsets);
  expect(through - beside).toBeCloseTo(4 * (attenuationOf('Ti', 60) - attenuationOf('water', 60)), 2);
  await expect(simulation({ object: 'smooth', metalPieces: [[0, 0, 1]] })).rejects.toThrow(/object of solids/);
});
