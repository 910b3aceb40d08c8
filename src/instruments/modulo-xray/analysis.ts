import { roundTo } from '../../math/scalar';
import { quantile } from '../../math/summaries';
import type { Grid } from '../../model/grid';
import { degrees } from '../../xray/geometry';
import { type Analysis, type ImageView, mapOn, type TableView } from '../raw-data';
import { columnDirection } from './setup';
import type { Unfolded } from './unfold';

interface Slices {
  readonly grid: Grid;
  readonly whole: Float32Array;
  /** As an ordinary converter of the same range would have given it. */
  readonly clipped: Float32Array;
}

/** Both slices in one window, and the views that seem not to unfold. */
export function compareWithClipping({ grid, whole, clipped }: Slices, { views, flagged, level }: Unfolded): Analysis {
  const window = [quantile(whole, 0.01), quantile(whole, 0.999)] as const;
  const map = (title: string, values: Float32Array): ImageView => ({
    ...mapOn(grid, 'mm'),
    title,
    unit: '1/mm',
    values,
    window,
  });
  const table: TableView = {
    kind: 'table',
    title: 'Flagged views',
    columns: ['View', 'Angle, °', 'Folds left over'],
    rows: flagged.map((view) => {
      const { direction, jumps } = views[view];
      return [
        view + 1,
        degrees(direction - columnDirection(0)),
        roundTo(jumps.reduce((sum, jump) => sum + jump) / (2 * level), 1),
      ];
    }),
  };
  return {
    figures: [{ title: 'Flagged views', value: flagged.length, unit: '' }],
    views: [map('Unfolded', whole), map('From a clipping converter', clipped), ...(flagged.length > 0 ? [table] : [])],
  };
}
