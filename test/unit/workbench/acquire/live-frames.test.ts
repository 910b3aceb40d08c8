import { expect, test } from 'vitest';
import { LiveFrames } from '../../../../src/workbench/acquire/live-frames';

const frame = (value, rows = 1, columns = 2) => ({
  shape: [rows, columns],
  values: new Float32Array(rows * columns).fill(value),
});
const firstColumn = ({ history }) => [...history.values.filter((_, i) => i % history.columns === 0)];

test('frames that come out of order take their own lines', () => {
  const live = new LiveFrames({ lines: [2, 0, 1] }, 3);
  live.add(0, frame(10));
  live.add(1, frame(11));
  expect(firstColumn(live.snapshot())).toEqual([11, Number.NaN, 10]);
});

test('more frames than expected squeeze the history', () => {
  const live = new LiveFrames({}, 4);
  for (let index = 0; index < 5; index++) live.add(index, frame(index));
  expect(firstColumn(live.snapshot())).toEqual([0, 2, 4, Number.NaN]);
});

test('a large frame is thinned for the screen, and its clipped share is told', () => {
  const live = new LiveFrames({ saturation: 100 }, 1);
  const large = frame(50, 1000, 2000);
  large.values.fill(100, 0, 500_000);
  live.add(0, large);
  expect(live.snapshot()).toMatchObject({
    step: 4,
    frame: { columns: 500, rows: 250 },
    saturated: expect.closeTo(0.25),
  });
});
