import { describe, expect, test } from 'vitest';
import { curvatureTaps } from '../../../../src/instruments/droplet-acoustic/derivatives';
import { dropletAcoustic } from '../../../../src/instruments/droplet-acoustic/instrument';
import { responseOf, scatterer } from '../../../../src/instruments/droplet-acoustic/simulator/scattering';
import {
  flashField,
  paperShape,
  paperSwell,
  sampleOver,
} from '../../../../src/instruments/droplet-acoustic/simulator/sources';
import { prepareSimulation } from '../../../../src/instruments/simulation';
import { simulatedBy } from '../../../support/arrays';
import { relativeError } from '../../../support/blobs';
import { reconstructed } from '../../../support/reconstruct';
import { analysisOf, rawViewsOf, saveAsSpreadsheet } from '../../../support/views';
import { testWork } from '../../../support/work';

const flash = { centre: [0.03, -0.02, 0.01], size: 0.14, amplitude: 50, from: 0.1, to: 0.9, cycles: 1 };
const small = { object: 'silent', flashes: [flash], raster: [13, 12, 11], samples: 32, soundSpeed: 1.3, noise: 0.01 };
const ringingBy = (model, dropletRadius, clock, field) =>
  scatterer(
    responseOf({ model, terms: 40, soundSpeed: 1, dropletRadius, dropletSpeed: 4 * dropletRadius }),
    clock,
  )(field);

describe('the simulator', () => {
  test('far from a small flash, the field is its delayed strength over 4π times the distance', () => {
    const tiny = { ...flash, size: 0.02, cycles: 0 };
    const field = flashField(tiny, 3, { soundSpeed: 2, sourceDuration: 1 }, { step: 0.002, count: 1500 });
    expect(field[1000] / ((50 * Math.PI ** 1.5 * 0.02 ** 3) / (4 * Math.PI * 3))).toBeCloseTo(1, 2);
  });

  test('the integral equation gives the exact sphere, and the expansion does so for a small droplet', () => {
    const clock = { step: 0.02, count: 250 };
    const field = sampleOver(clock, (time) => Math.exp(-(((time - 1) / 0.2) ** 2)));
    const gap = (model, radius) =>
      relativeError(...[model, 'exact'].map((by) => ringingBy(by, radius, clock, field).slice(0, 200)));
    expect(gap('lippmann-schwinger', 0.05)).toBeLessThan(1e-4);
    expect(gap('expansion', 0.05)).toBeGreaterThan(0.5);
    expect(gap('expansion', 1e-4)).toBeLessThan(0.01);
  });

  test('marks the window in the whole trace, and warns of a droplet that fades or a record that starts early', async () => {
    const prepared = (controls) => prepareSimulation(dropletAcoustic, { ...small, ...controls }, testWork());
    expect((await (await prepared({ shows: 'trace' })).scene(5, testWork())).marks.slice(1)).toEqual([3.9, 5.9]);
    const { warnings } = await prepared({ dropletRadius: 0.02, dropletSpeed: 0.04, recordStart: 1 });
    expect(warnings.join()).toMatch(/folds back.*Start it at.*fades/);
  });
});

describe('droplet-source', () => {
  test('the taps give the curvature of a parabola, and as printed only a share of it', () => {
    const gain = (normalise) =>
      curvatureTaps({ halfWidth: 2, normalise }).reduce((sum, tap, index) => sum + (tap * (index - 4) ** 2) / 2, 0);
    expect(gain(true)).toBeCloseTo(1, 12);
    expect(gain(false)).toBeCloseTo(0.73, 2);
  });

  test('gives an off-centre flash in space and time', async () => {
    const { folder, truth } = await simulatedBy(dropletAcoustic, small);
    await saveAsSpreadsheet(folder, 'ringing');
    const { values, found, plan } = await reconstructed(folder);
    expect(relativeError(values, truth)).toBeLessThan(0.1);
    // Most of that is the mollifier's blur.
    const sharp = (await reconstructed(folder, { halfWidth: 1 })).values.map((value, node) => truth[node] && value);
    expect(relativeError(sharp, truth)).toBeLessThan(0.05);
    const views = await analysisOf(plan, { slice: 5, frame: 3, point: [0.02, -0.01] });
    expect(views['Source J'].values[0]).toBeNaN();
    const [{ values: curve }] = views['Source J over time'].series;
    expect(curve.indexOf(Math.max(...curve))).toBe(50);
    expect(curve[50]).toBeGreaterThan(0.85 * flash.amplitude);
    expect((await rawViewsOf(folder, {}, 800)).Lines.marks).toEqual([found.modes + 0.5]);
    await expect(reconstructed(folder, { setup: { timeStep: 0.07 } })).rejects.toThrow(/whole number/);
    await expect(reconstructed(folder, { halfWidth: 3 })).rejects.toThrow(/more than 12 nodes/);
    await expect(reconstructed(folder, { grid: { size: [11, 12, 13] } })).rejects.toThrow(/data.ringing/);
  });

  test('gives the paper’s field, and its second derivative', async () => {
    const { folder } = await simulatedBy(dropletAcoustic, { preset: 'paper', raster: [1, 1, 1] });
    const swells = (shift) =>
      Float32Array.from({ length: 8 }, (_, frame) => paperSwell((frame + 0.5) / 8 + shift) * paperShape([0, 0, 0]));
    const curvatures = swells(0).map(
      (value, frame) => (swells(0.02)[frame] + swells(-0.02)[frame] - 2 * value) / 0.02 ** 2,
    );
    expect(relativeError((await reconstructed(folder, { output: 'field' })).values, swells(0))).toBeLessThan(0.005);
    expect(
      relativeError((await reconstructed(folder, { output: 'acceleration', halfWidth: 1 })).values, curvatures),
    ).toBeLessThan(0.15);
  });
});
