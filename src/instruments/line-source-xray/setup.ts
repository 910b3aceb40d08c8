import { z } from 'zod';
import type { PlanePoint } from '../../model/drawing';
import type { Grid } from '../../model/grid';
import type { VolumeHeader } from '../../model/volume';
import { gridOnEdges } from '../shared/plane-maps';

const length = (title: string, description: string) => z.number().positive().meta({ title, description, unit: 'mm' });

/** The sources lie on the x axis, and the tunnel above it. */
export const railSetupSchema = z.strictObject({
  sourceHalfLength: length('Half the rail', 'The sources run from minus this to plus this'),
  halfWidth: length('Half the tunnel’s width', 'From the middle to either side array'),
  near: length('Floor', 'The height of the tunnel’s floor above the rail'),
  far: length('Roof', 'The height of the top array above the rail'),
});

export type RailSetup = z.infer<typeof railSetupSchema>;

/** The nodes of the tunnel: one column for each element of the top array, and one row for each of a side's. */
export function nodesOf({ halfWidth, near, far }: RailSetup, columns: number, rows: number): Grid {
  return gridOnEdges([columns, rows], [2 * halfWidth, far - near], [0, (near + far) / 2]);
}

/** The three arrays as one line: up the left side, along the top, and down the right side. */
export const arraysOf = ({ halfWidth, near, far }: RailSetup): PlanePoint[] => [
  [-halfWidth, near],
  [-halfWidth, far],
  [halfWidth, far],
  [halfWidth, near],
];

/** The degrees that the rays through the middle of the tunnel span, of the 180 that a complete scan has. */
export const measuredAngle = ({ sourceHalfLength, near, far }: RailSetup): number =>
  (360 / Math.PI) * Math.atan2(sourceHalfLength, (near + far) / 2);

/** Behind a known absorber, what is found is the strength of the emitters within it. */
export function tunnelHeader(grid: Grid, hasAbsorber: boolean): VolumeHeader {
  return { grid, lengthUnit: 'mm', quantity: hasAbsorber ? 'Source density' : 'Attenuation', valueUnit: '1/mm' };
}
