import { positionOf } from '../../../src/analysis/csv';
import { formatNumber } from '../../controls/format';
import { type Picture, topValueAt } from '../../viewers/image/picture';
import type { Point } from '../../viewers/image/viewport';
import { useService } from '../../viewers/volume/data/use-service';
import type { Plane } from '../../viewers/volume/plane';
import { indexBetween, isInside, spaceOf } from '../../viewers/volume/space';
import { useInspected, useView } from '../inspected';
import { nearestVoxel } from '../view-state';
import { comparedWith, placeOf } from './slice-request';

interface ReadoutProps {
  readonly plane: Plane;
  readonly point: Point;
  readonly pictures: readonly Picture[];
}

/** The voxel under the pointer, with its stored value whatever the zoom. For a slab it is the value that is drawn. */
export function Readout({ plane, point, pictures }: ReadoutProps) {
  const inspected = useInspected();
  const { space, header, axisCount } = inspected;
  const { slabMode } = useView('slabMode');
  const index = plane.indexAt(point);
  const voxel = nearestVoxel(space, index);
  const other = comparedWith(inspected);
  const probes = [{ source: inspected.source, voxel }];
  if (other) {
    const [theirs, theirSpace] = [
      indexBetween(placeOf(inspected).grid, placeOf(other).grid)(voxel),
      spaceOf(other.header.grid),
    ];
    if (isInside(theirSpace, theirs)) probes.push({ source: other.source, voxel: nearestVoxel(theirSpace, theirs) });
  }
  const stored = useService('probe', slabMode ? undefined : probes).value;
  if (!isInside(space, index)) return null;

  const values = slabMode ? [topValueAt(pictures, ...point) ?? Number.NaN] : (stored ?? []);
  const decimals = Math.min(12, Math.max(0, Math.ceil(-Math.log10(Math.min(...space.spacing))) + 1));
  const position = positionOf(header.grid, voxel).map((at) => at.toFixed(decimals));
  return (
    <output className="voxel-readout" aria-live="off">
      <strong>
        {slabMode && `${slabMode} `}
        {values.map((value) => formatNumber(value)).join(' | ')} {header.valueUnit}
      </strong>
      <span>
        {position.join(', ')} {header.lengthUnit} [{voxel.slice(0, axisCount).join(', ')}]
      </span>
    </output>
  );
}
