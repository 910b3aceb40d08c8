import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeNpy } from '../../../../src/formats/npy/array';
import { refractiveDoppler } from '../../../../src/instruments/refractive-doppler/instrument';
import { rayBackFrom, reachesRim } from '../../../../src/instruments/refractive-doppler/rays';
import { mediumOf } from '../../../../src/instruments/refractive-doppler/simulator/duct';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { simulatedBy, tableScan } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf } from '../../../support/views';
import { scratchFolder, testWork } from '../../../support/work';

const ring = { transducers: 36, directions: 40, noise: 0 };
const prepared = (controls) => prepareSimulation(refractiveDoppler, controls, testWork());

describe('the simulator', () => {
  test('a ray keeps n · r · sin of its angle in a round medium (Bouguer)', () => {
    const plumes = [{ x: 0, y: 0, size: 0.5, index: 0.3, attenuation: 0 }];
    const medium = mediumOf({ controls: refractiveDoppler.simulator.controls.parse({ plumes }) });
    const ray = rayBackFrom(0.3, 0.8);
    const moment = () => medium.index(ray.x, ray.y) * (ray.x * ray.alongY - ray.y * ray.alongX);
    const first = moment();
    expect(reachesRim(ray, medium, 0.01, () => expect(moment()).toBeCloseTo(first, 4))).toBe(true);
  });

  test('a drift across a damping gas reads (1 − exp(−2αnR)) / αn, with n from the temperature', async () => {
    const temperatureFile = path.join(scratchFolder(), 'gas.npy');
    await writeNpy(temperatureFile, [2, 2], new Float32Array(4).fill(4 * 293));
    const controls = { ...ring, object: 'still', drift: [1, 0], plumes: [], attenuation: 0.01, temperatureFile };
    const { doppler } = await (await prepared(controls)).expose(0, testWork());
    expect(doppler.values[0]).toBeCloseTo((1 - Math.exp(-1.5)) / 0.005, 2);
  });

  test('warns of rays that cross, and of rays that are trapped', async () => {
    expect((await prepared({})).warnings).toEqual([]);
    expect((await prepared({ plumeStrength: 4 })).warnings.join()).toMatch(/cross/);
    const lens = [{ x: 0, y: 0, size: 0.3, index: 4 }];
    expect((await prepared({ plumes: lens })).warnings.join()).toMatch(/traps/);
  });
});

describe('the methods', () => {
  test('bent rays find the eddies that straight ones misplace, without a dead transducer', async () => {
    const { folder, truth } = await simulatedBy(refractiveDoppler, { ...ring, dead: [5] });
    const bent = await reconstructed(folder);
    expect(relativeError(bent.values, truth)).toBeLessThan(0.08);
    expect(
      relativeError((await reconstructed(folder, {}, { method: 'straight-landweber' })).values, truth),
    ).toBeGreaterThan(0.18);
    expect(bent.warnings.join()).toMatch(/left out: 5.*sources and sinks/);
    const { Misfit } = await analysisOf(bent.plan, { dials: { step: 2 } });
    expect(Misfit.series[0].values.at(-1)).toBeLessThan(5);
    expect((await rawViewsOf(folder, {}, 9))['Index and rays'].overlays[1].lines[0][0][1]).toBeCloseTo(150, 6);
    await expect(reconstructed(folder, {}, { method: 'transport-landweber' })).rejects.toThrow(/data.index varies/);
    const shown = [];
    const watcher = { show: ({ residuals }) => shown.push(residuals), wantsStop: () => true };
    const stopped = await bent.plan.run(bent.grid, { signal: testWork().signal, watcher, write: async () => {} });
    expect([shown.at(-1), stopped]).toEqual([[1], ['It was stopped after step 1.']]);
    await expect(reconstructed(folder, { relaxation: 50 })).rejects.toThrow(/diverges/);
  });

  test('both adjoints give the flow in a uniform, damping medium', async () => {
    const { folder, truth } = await simulatedBy(refractiveDoppler, { ...ring, preset: 'uniform', index: 1.3 });
    for (const method of ['geodesic-landweber', 'transport-landweber'])
      expect(relativeError((await reconstructed(folder, { nesterov: false }, { method })).values, truth)).toBeLessThan(
        0.04,
      );
  });

  test('a map of speeds in place of the index is refused', () => {
    const table = (side, value) => Array(side).fill(Array(side).fill(value));
    const tables = { doppler: table(8, 1), index: table(2, 343), attenuation: table(2, 0) };
    return expect(reconstructed(tableScan('refractive-doppler', { radius: 1 }, tables))).rejects.toThrow(/data.index/);
  });
});
