import { expect, test } from 'vitest';
import { mean } from '../../../src/math/summaries';
import { chordEnds } from '../../../src/xray/arc/weights';
import { degrees, radians } from '../../../src/xray/geometry';
import { piInterval } from '../../../src/xray/katsevich/helix';
import { coneSetup, evenAngles, parallelSetup, writeScan } from '../../support/blobs';
import { reconstructed } from '../../support/reconstruct';
import { analysisOf } from '../../support/views';
import { scratchFolder } from '../../support/work';

async function planFor(method, scan, grid) {
  return (await reconstructed(await writeScan(scratchFolder(), scan), { grid }, { method })).plan;
}

const labelled = ({ overlays }, name) => overlays.find(({ label }) => label === name);

test.each([30, -30])('a point lies on its π-line, for a pitch of %f', (pitch) => {
  const point = [41, -23, 7];
  const ends = piInterval({ source: { toAxis: 100, toDetector: 200 }, pitch, startZ: 2 }, point);
  const [from, to] = ends.map((angle) => [
    100 * Math.cos(angle),
    100 * Math.sin(angle),
    2 + (pitch * angle) / (2 * Math.PI),
  ]);
  const shares = point.map((place, axis) => (place - from[axis]) / (to[axis] - from[axis]));
  for (const share of shares) expect(share).toBeCloseTo(shares[0], 5);
  expect(ends[1] - ends[0]).toBeLessThan(2 * Math.PI);
});

test.each([
  ['flat', 6],
  ['curved', -6],
])(
  'on a %s detector a voxel crosses the window during its π-interval, and a slice at the end is incomplete',
  async (detector, pitch) => {
    const setup = { ...coneSetup, detector, pitch, startZ: -pitch, offset: [0, 0] };
    const grid = { size: [24, 24, 5], spacing: [1, 1, 2.25], centre: [0, 0, 0] };
    const plan = await planFor('katsevich', { setup, angles: evenAngles(120, 720), rows: 12, columns: 56 }, grid);
    const gapTo = async (edge, along) => {
      const view = (await analysisOf(plan, { slice: 2, point: [6, -4], dials: { along } }))['One view'];
      const [[u, v]] = labelled(view, 'Voxel').points;
      return Math.min(
        ...labelled(view, 'Tam-Danielsson window')
          .lines[edge].filter(([at]) => Math.abs(at - u) < 2)
          .map(([, height]) => Math.abs(height - v)),
      );
    };
    expect(await gapTo(0, 0)).toBeLessThan(0.2);
    expect(await gapTo(1, 999)).toBeLessThan(0.2);
    for (const stage of [0, 1, 2, 3]) {
      const { 'One view': view, Slice } = await analysisOf(plan, { slice: stage === 0 ? 2 : 0, dials: { stage } });
      expect(view.values).toHaveLength(view.x.count * view.y.count);
      expect(mean(view.values.map(Math.abs))).toBeGreaterThan(0);
      expect(Slice.tints).toHaveLength(stage === 0 ? 0 : 1);
    }
  },
);

test('the chords of a point end where the paper’s formulas put them', () => {
  const { fromFirst, toLast } = chordEnds({ start: 0, length: radians(220) }, 500, [100, -50]);
  expect([degrees(toLast), degrees(fromFirst)]).toEqual([expect.closeTo(18.66, 2), expect.closeTo(194.25, 2)]);
});

test('every weighting of a short scan gives a point half a turn of views, and the same slice', async () => {
  const scan = {
    setup: { ...coneSetup, beam: 'fan', offset: [0, 0] },
    angles: evenAngles(110, 220, 35),
    rows: 1,
    columns: 64,
  };
  const plan = await planFor('arc-fbp', scan, { size: [32, 32], spacing: [0.8, 0.8] });
  const { series } = (await analysisOf(plan, { point: [0, 0] }))['The point’s weight in each view'];
  for (const { values } of series) expect(Math.abs(220 * mean(values) - 180)).toBeLessThan(3);
  const { Parker, Noo, Arc } = await analysisOf(plan, { dials: { shown: 1 } });
  for (const { values } of [Parker, Noo]) expect(mean(values) / mean(Arc.values)).toBeCloseTo(1, 1);
});

test('the coefficients of a smooth object fall, and the expansion agrees with its rivals', async () => {
  const scan = { setup: { ...parallelSetup, offset: [0, 0] }, angles: evenAngles(60, 180), rows: 1, columns: 64 };
  const plan = await planFor('oped', scan, { size: [32, 32], spacing: [0.8, 0.8] });
  const {
    Coefficients: { series, actions },
  } = await analysisOf(plan);
  expect(series[0].values.at(-2)).toBeLessThan(Math.max(...series[0].values) / 20);
  expect(actions[7]).toEqual({ settings: { degree: 7 } });
  for (const shown of [1, 2])
    expect((await analysisOf(plan, { dials: { shown } }))['Relative squared error']).toBeLessThan(0.01);
});
