import { InputError } from '../../../model/errors';
import type { Grid } from '../../../model/grid';
import { mapOver } from '../../shared/plane-grid';
import type { Inclusion, ScatteringControls } from './controls';

const square = (x: number, c: number): Inclusion => ({ shape: 'square', x, y: 0.5, size: 1, c });

/** For a square of receivers with the side 6. */
const builtIn: Record<ScatteringControls['object'], readonly Inclusion[]> = {
  'two-bodies': [
    { shape: 'bump', x: -1.2, y: 0.9, size: 2.2, c: 4 },
    { shape: 'disc', x: 1.3, y: -0.6, size: 1.2, c: 2.5 },
  ],
  'unequal-squares': [square(-1.5, 4), square(1.5, 3)],
  'equal-squares': [square(-1.5, 4), square(1.5, 4)],
  'one-square': [square(-1.5, 3)],
  empty: [],
};

export function inclusionsOf({ object, inclusions, side }: ScatteringControls): Inclusion[] {
  const scale = side / 6;
  const outside = inclusions.findIndex(({ x, y, size }) => Math.max(Math.abs(x), Math.abs(y)) + size / 2 >= side / 2);
  if (outside >= 0) throw new InputError(`Inclusion ${outside} reaches the receivers. Keep it within ±${side / 2}.`);
  return [
    ...builtIn[object].map((body) => ({ ...body, x: scale * body.x, y: scale * body.y, size: scale * body.size })),
    ...inclusions,
  ];
}

function shareAt({ shape, x, y, size }: Inclusion, atX: number, atY: number): number {
  const [across, up] = [(2 * (atX - x)) / size, (2 * (atY - y)) / size];
  if (shape === 'square') return Number(Math.max(Math.abs(across), Math.abs(up)) < 1);
  const rest = Math.max(0, 1 - across ** 2 - up ** 2);
  return shape === 'disc' ? Number(rest > 0) : rest ** 2;
}

const offsets = [-3 / 8, -1 / 8, 1 / 8, 3 / 8];

/** The mean of c over the cell round each node. A later inclusion covers an earlier one. */
export function coefficientsOn(grid: Grid, inclusions: readonly Inclusion[]): Float64Array {
  const [cell] = grid.spacing;
  return mapOver(grid, (x, y) => {
    const near = inclusions.filter(
      (body) => Math.max(Math.abs(x - body.x), Math.abs(y - body.y)) < body.size / 2 + cell,
    );
    if (near.length === 0) return 1;
    let sum = 0;
    for (const up of offsets)
      for (const across of offsets)
        sum += near.reduce(
          (below, body) => below + shareAt(body, x + across * cell, y + up * cell) * (body.c - below),
          1,
        );
    return sum / offsets.length ** 2;
  });
}
