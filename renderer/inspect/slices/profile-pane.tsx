import { withUnit } from '../../../src/analysis/csv';
import type { Lattice } from '../../../src/analysis/lattice';
import { positionAt } from '../../../src/model/grid';
import { Notice, Pane } from '../../controls/layout';
import { Plot } from '../../viewers/plot/plot';
import { profileAxis } from '../../viewers/plot/profile-axis';
import { useService } from '../../viewers/volume/data/use-service';
import { mapLattice } from '../../viewers/volume/plane';
import { indexBetween, uprightFrame } from '../../viewers/volume/space';
import { useInspected, useView } from '../inspected';
import { subtracted } from './comparing';
import { comparedWith, placeOf } from './slice-request';

/** A result with one axis. */
export function ProfilePane() {
  const inspected = useInspected();
  const { header, name, source, space } = inspected;
  const { comparison } = useView('comparison');
  const other = comparedWith(inspected);
  const lattice: Lattice = { origin: [0, 0, 0], steps: uprightFrame.axes, size: space.size, mode: 'mean' };
  const cuts = [{ source, level: 0, lattice }];
  if (other) {
    const toOther = indexBetween(placeOf(inspected).grid, placeOf(other).grid);
    cuts.push({ source: other.source, level: 0, lattice: mapLattice(lattice, toOther) });
  }
  const { value, fault } = useService('slice', {
    sharp: { cuts, extent: { x: [0, 1], y: [0, 1] } },
    interpolate: true,
  });
  const [own, theirs] = value?.map(([picture]) => picture) ?? [];
  const series =
    theirs && comparison === 'Subtract'
      ? [{ label: 'Difference', values: subtracted(own, theirs).values }]
      : [
          { label: name, values: own?.values ?? [] },
          ...(other && theirs ? [{ label: other.name, values: theirs.values, style: 'dashed' as const }] : []),
        ];
  return (
    <Pane title="Profile" className="view-pane">
      <div className="view-body">
        <Plot
          label={name}
          {...profileAxis(
            header,
            Array.from({ length: own?.width ?? 0 }, (_, index) => positionAt(header.grid, 0, index)),
          )}
          series={series}
          yLabel={withUnit(header.quantity, header.valueUnit)}
        />
        {fault && <Notice tone="error">{fault}</Notice>}
      </div>
    </Pane>
  );
}
