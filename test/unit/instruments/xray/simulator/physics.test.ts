import { describe, expect, test } from 'vitest';
import { attenuationOf, densityOf } from '../../../../../src/instruments/xray/simulator/materials';
import { meanOver, totalPhotons, tubeSpectrum } from '../../../../../src/instruments/xray/simulator/spectrum';
import { reconstructed } from '../../../../support/reconstruct';
import {
  idealMachine,
  meanOf,
  objectFile,
  simulated,
  simulation,
  varianceOf,
  viewOf,
} from '../../../../support/simulate';
import { testWork } from '../../../../support/work';

const slab = (material, thickness) => objectFile([{ shape: 'box', size: [thickness, 500, 500], material }]);
const figure = ({ figures }, title) => figures.find((one) => one.title === title).value;

describe('attenuation', () => {
  // cm²/g, from the NIST tables of Hubbell and Seltzer.
  test.each([
    ['water', 20, 0.8096, 20],
    ['water', 100, 0.1707, 50],
    ['Al', 60, 0.2778, 15],
    ['Cu', 60, 1.593, 1],
    ['corticalBone', 60, 0.3148, 12],
    ['Pb', 100, 5.549, 0.2],
  ])('a slab of %s at %i keV follows Beer-Lambert and the table', async (material, energy, perMass, thickness) => {
    const counts = await viewOf({
      ...idealMachine,
      energy,
      columns: 8,
      rows: 1,
      objectFile: slab(material, thickness),
    });
    const expected = (perMass * densityOf(material) * thickness) / 10;
    expect(-Math.log(counts[3] / 60_000) / expected).toBeCloseTo(1, 2);
  });

  test('iodine jumps at its K edge', () => {
    expect(attenuationOf('I', 33.2) / attenuationOf('I', 33.1)).toBeGreaterThan(5);
  });

  test.each([
    [130, 1, 'Al', 30],
    [60, 0, 'water', 100],
    [225, 0.5, 'stainlessSteel', 5],
    [120, 0.1, 'Gd', 0.2],
  ])(
    'at %i kV behind %f mm of copper, the bands pass as much %s as the fine spectrum',
    async (voltage, thickness, material, length) => {
      const machine = { ...idealMachine, source: 'tube', voltage, filterThickness: thickness, columns: 8, rows: 1 };
      const least = figure(
        await simulation({
          ...machine,
          views: 1,
          arc: 0,
          objectFile: slab(material, length),
          beam: 'cone',
          sourceToAxis: 1e4,
          sourceToDetector: 2e4,
        }),
        'Least transmission',
      );
      const spectrum = tubeSpectrum(voltage, { material: 'Cu', thickness });
      const fine = meanOver(spectrum, (energy) => Math.exp(-attenuationOf(material, energy) * length));
      expect(Math.abs(least / 100 / fine - 1)).toBeLessThan(0.02);
    },
  );
});

describe('the tube', () => {
  test('gives the fluence and the mean energy of a diagnostic beam', () => {
    // By rule of thumb, 120 kV behind 2.5 mm of aluminium gives several million photons per mm² and mAs at 1 m, of 54 keV.
    const spectrum = tubeSpectrum(120, { material: 'Al', thickness: 2.5 });
    expect(totalPhotons(spectrum) / 1000 ** 2 / 1e6).toBeGreaterThan(3);
    expect(totalPhotons(spectrum) / 1000 ** 2 / 1e6).toBeLessThan(9);
    expect(Math.abs(meanOver(spectrum, (energy) => energy) - 54)).toBeLessThan(4);
  });

  test('counts follow the current, the exposure and the inverse square of the distance', async () => {
    const counts = async (change) => figure(await simulation({ darkLevel: 0, ...change }), 'Open beam');
    const usual = await counts({});
    expect((await counts({ current: 0.1, exposure: 0.125 })) / usual).toBeCloseTo(1 / 4, 3);
    expect((await counts({ sourceToDetector: 1080 })) / usual).toBeCloseTo(1 / 4, 3);
  });

  test('a polychromatic beam cups a cylinder, and a filter or one energy flattens it', async () => {
    const cylinder = objectFile([{ shape: 'cylinder', size: [20, 20, 20], material: 'Al' }]);
    const middleOverRim = async (source) => {
      const machine = {
        ...idealMachine,
        objectFile: cylinder,
        columns: 65,
        rows: 1,
        pixel: 0.4,
        views: 90,
        arc: 180,
        ...source,
      };
      const open = figure(await simulation(machine), 'Open beam');
      const { values } = await reconstructed((await simulated({ ...machine, gain: 50_000 / open })).folder);
      const row = values.subarray(32 * 65);
      return meanOf(row.subarray(29, 36)) / meanOf(row.subarray(52, 55));
    };
    expect(await middleOverRim({ source: 'tube', voltage: 80, filterThickness: 0 })).toBeLessThan(0.85);
    expect(await middleOverRim({ source: 'tube', voltage: 80, filterThickness: 1 })).toBeGreaterThan(0.95);
    expect(await middleOverRim({})).toBeCloseTo(1, 2);
  });
});

describe('the detector', () => {
  const open = { ...idealMachine, columns: 200, rows: 200, objectFile: undefined, size: 0.01 };

  test.each([3, 100, 10_000])('at %i photons the variance is gain × mean, plus the readout noise', async (flux) => {
    const counts = await viewOf({ ...open, flux, noise: true, gain: 4, readoutNoise: 5, darkLevel: 300 });
    const signal = meanOf(counts) - 300;
    expect(signal / (4 * flux)).toBeCloseTo(1, 1);
    expect(Math.abs(varianceOf(counts) / (4 * signal + 25) - 1)).toBeLessThan(0.03);
  });

  test('it clips at 16 bits, and says so beforehand', async () => {
    expect(new Set(await viewOf({ ...open, flux: 80_000 }))).toEqual(new Set([65_535]));
    expect((await simulation({ ...open, flux: 80_000 })).warnings).toEqual([expect.stringContaining('saturates')]);
  });

  test('flats and darks carry the same fixed pattern as the views', async () => {
    const machine = await simulation({ ...open, flux: 20_000, gainSpread: 5, darkLevel: 1000 });
    const { flats, darks } = await machine.calibrate(testWork());
    expect(Math.sqrt(varianceOf(darks.values)) / 1000).toBeCloseTo(0.05, 2);
    expect(Math.sqrt(varianceOf(flats.values)) / 20_000).toBeCloseTo(0.05, 2);
    expect((await machine.expose(5, testWork())).projections.values).toEqual(flats.values);
  });

  test.each([
    [{ blur: 3 }, 3],
    [{ focalSpot: 2 }, 4],
    [{ focalSpot: 2, blur: 3 }, 5],
  ])('%o spreads an edge by %f pixels', async (blur, width) => {
    const edge = objectFile([{ shape: 'box', centre: [0, 10, 0], size: [0.1, 20, 20], material: 'Pb' }]);
    const cone = { beam: 'cone', sourceToAxis: 1000, sourceToDetector: 3000, focalSpot: 0 };
    const counts = await viewOf({
      ...idealMachine,
      ...cone,
      energy: 30,
      columns: 32,
      rows: 1,
      objectFile: edge,
      ...blur,
    });
    const steps = Array.from({ length: 21 }, (_, i) => counts[5 + i] - counts[6 + i]);
    const variance = meanOf(steps.map((step, i) => step * (i - 10) ** 2)) / meanOf(steps);
    expect(2.3548 * Math.sqrt(variance)).toBeCloseTo(width, 1);
  });
});
