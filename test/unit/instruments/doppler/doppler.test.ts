import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeNpy } from '../../../../src/formats/npy/array';
import { doppler } from '../../../../src/instruments/doppler/instrument';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { norm } from '../../../../src/math/vectors';
import { simulatedBy, tableScan } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf } from '../../../support/views';
import { scratchFolder, testWork } from '../../../support/work';

const ring = { transducers: 50, directions: 66, gates: 32, gateNoise: 0 };
const coarse = { grid: { size: [40, 40] } };
const drift = (speed) => ({ ...ring, object: 'still', parts: [{ kind: 'drift', speed }] });
const fired = async (controls) => (await prepareSimulation(doppler, controls, testWork())).expose(0, testWork());

describe('the simulator', () => {
  test('a drift gives speed times chord, no moment, and nothing on rays that enter', async () => {
    const { doppler: sums, moment } = await fired(drift(0.5));
    expect(sums.values[0]).toBeCloseTo(0.5 * 80, 4);
    expect(sums.values[33]).toBe(0);
    expect(norm(moment.values)).toBeLessThan(1e-6);
  });

  test('a speed above c · PRF / 4f₀ wraps round, and is warned of', async () => {
    expect((await fired(drift(2))).doppler.values[0]).toBeCloseTo((2 - 2 * 1.48) * 80, 3);
    expect((await prepareSimulation(doppler, drift(2), testWork())).warnings.join()).toMatch(/aliasing/);
  });

  test('four times the pulses halve the noise', async () => {
    const noise = async (pulses) => norm((await fired({ ...drift(0), gateNoise: 0.1, pulses })).doppler.values);
    expect((await noise(4)) / (await noise(16))).toBeCloseTo(2, 4);
  });

  test('a painted flow is scanned as its formula is', async () => {
    const flowFile = path.join(scratchFolder(), 'flow.npy');
    await writeNpy(flowFile, [2, 2, 2], Float32Array.of(0.5, 0.5, 0.5, 0.5, 0, 0, 0, 0));
    const painted = await fired({ ...ring, object: 'still', flowFile });
    expect(relativeError(painted.doppler.values, (await fired(drift(0.5))).doppler.values)).toBeLessThan(1e-6);
  });
});

describe('the methods', () => {
  test('both sums give the whole flow, even with a dead transducer', async () => {
    const { folder, truth } = await simulatedBy(doppler, { ...ring, transducers: 90, directions: 128, dead: [0] });
    const { values, warnings } = await reconstructed(folder, { modes: 30, fitRadius: 0.1 });
    expect(relativeError(values, truth)).toBeLessThan(0.1);
    expect(warnings.join()).toMatch(/read nothing.*: 0/);
  });

  test('only the moment sees a source, by either area integral', async () => {
    const parts = [{ kind: 'source', x: 0.2, y: -0.1, size: 0.35 }];
    const { folder } = await simulatedBy(doppler, { ...ring, object: 'still', parts });
    const probe = async (settings, method) => {
      const { plan } = await reconstructed(folder, { ...coarse, ...settings }, { method });
      return (await analysisOf(plan, { point: [8, 10] })).Fy;
    };
    expect(await probe({})).toBeCloseTo(1 / Math.E, 1);
    expect(await probe({ area: 'quadrature', modes: 16 })).toBeCloseTo(1 / Math.E, 1);
    expect(await probe({}, 'doppler-solenoidal')).toBeCloseTo(0, 2);
  });

  test('the plain sum gives a vortex in a drift, and a region is a part of the whole', async () => {
    const parts = [{ kind: 'vortex', x: -0.2, size: 0.4 }, ...drift(0.1).parts];
    const { folder } = await simulatedBy(doppler, { ...ring, object: 'still', parts });
    const whole = await reconstructed(folder, coarse);
    expect(
      relativeError((await reconstructed(folder, coarse, { method: 'doppler-solenoidal' })).values, whole.values),
    ).toBeLessThan(0.1);
    const { values } = await reconstructed(folder, { grid: { size: [1, 1], spacing: [2, 2], centre: [1, -9] } });
    expect(values[0]).toBeCloseTo(whole.values[15 * 40 + 20], 5);
    // At its middle, a vortex turns at twice its speed over its size.
    expect((await analysisOf(whole.plan)).Vorticity.values[20 * 40 + 16] / (2 / 0.016)).toBeCloseTo(0.9, 0.5);
    expect(Object.keys(await rawViewsOf(folder))).toContain('First moment: rosettes');
    await expect(reconstructed(folder, { fitRadius: 0.01 })).rejects.toThrow(/2.5 pixels/);
    await expect(reconstructed(folder, { grid: { spacing: [1, 2] } })).rejects.toThrow(/square/);
  });

  test('a table without moments takes the plain method, and reversed directions are refused', async () => {
    const table = (sign) =>
      Array.from({ length: 16 }, (_, k) =>
        Array.from({ length: 16 }, (_, t) => Math.max(0, sign * Math.cos(((k - t) * Math.PI) / 8))),
      );
    const scan = (sign) => tableScan('doppler', { radius: 10 }, { doppler: table(sign) });
    expect((await reconstructed(scan(1), coarse)).warnings.join()).toMatch(/blind to sources/);
    await expect(reconstructed(scan(1), coarse, { method: 'doppler-moments' })).rejects.toThrow(/data.moment/);
    await expect(reconstructed(scan(-1), coarse)).rejects.toThrow(/toward its transducer/);
  });
});
