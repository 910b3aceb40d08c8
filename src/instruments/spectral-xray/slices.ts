// The paper's second step (3): each material's projected masses go through the X-ray instrument's backprojection.
import { stepOf } from '../../compute/pool';
import type { Work } from '../../compute/resources';
import { referTo, sharedFloats } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { Grid } from '../../model/grid';
import type { Slab, VolumeHeader } from '../../model/volume';
import { filteredBackprojection } from '../../xray/fbp/fbp';
import { completeGrid } from '../../xray/field-of-view';
import { type Geometry, radians } from '../../xray/geometry';
import { sourceOf } from '../../xray/prepare/stated-geometry';
import type { PreparedViews } from '../../xray/views/view-supply';
import type { Problem } from '../instrument';
import type { SpectralData } from './counts';
import type { Decomposition } from './decompose';
import type { SharedParameters } from './parameters';
import type { SpectralSetup } from './setup';

const leastViews = 8;
const millimetresPerCentimetre = 10;

export function sliceGeometry(setup: SpectralSetup, { views, columns, rows, angles }: SpectralData): Geometry {
  const refuse = (reason: string) => new InputError(`output=slices ${reason}, or take output=projections.`);
  if (views < leastViews) throw refuse(`needs a full set of views, and this scan has ${views}. Scan half a turn`);
  if (!setup.pixel) throw refuse('needs the size of a pixel for g/cm³. Set setup.pixel');
  if (setup.pitch !== 0) throw refuse('cannot follow a helix. Scan on a circle');
  if (angles.every((angle) => angle === angles[0]))
    throw refuse('needs views at different angles. Correct data.angles');
  return {
    source: sourceOf(setup),
    curved: setup.detector === 'curved',
    columns,
    rows,
    pixel: setup.pixel,
    offset: setup.offset,
    roll: radians(setup.roll),
    angles: Array.from(angles, radians),
    pitch: 0,
    startZ: setup.startZ,
  };
}

export function slicesHeader({ setup, grid }: Problem<SpectralSetup>, geometry: Geometry): VolumeHeader {
  return {
    grid: completeGrid(grid, geometry),
    lengthUnit: 'mm',
    quantity: 'Density',
    valueUnit: 'g/cm³',
    channels: setup.materials,
  };
}

export async function writeSlices(
  { scan, setup, parameters }: Problem<SpectralSetup, SharedParameters>,
  { geometry, views, grid }: { geometry: Geometry; views: readonly Decomposition[]; grid: Grid },
  write: (slab: Slab) => Promise<void>,
  work: Work,
): Promise<void> {
  const orientation = { transpose: false, flipColumns: false, flipRows: false };
  const { length } = setup.materials;
  for (let layer = 0; layer < length; layer++) {
    const prepared: PreparedViews = {
      geometry,
      correction: { scan: referTo(scan), orientation, images: [...views.keys()], zingers: false, binning: [1, 1] },
      correctionKey: 'decomposed',
      finishing: { rings: 'off' },
      stored: {
        kind: 'memory',
        views: views.length,
        columns: geometry.columns,
        sinograms: sinogramsOf(views, layer, geometry),
      },
    };
    const progress = stepOf(work, layer / length, (layer + 1) / length);
    await filteredBackprojection(prepared, parameters, grid, (slab) => write({ ...slab, layer }), {
      ...work,
      ...progress,
    });
  }
}

/** For each row, one material's masses in g/cm³ × mm. */
function sinogramsOf(views: readonly Decomposition[], material: number, { rows, columns }: Geometry) {
  const sinogramOf = (row: number) => {
    const sinogram = sharedFloats(views.length * columns);
    const first = (material * rows + row) * columns;
    for (const [view, { masses }] of views.entries())
      sinogram.set(masses.subarray(first, first + columns), view * columns);
    for (let i = 0; i < sinogram.length; i++) sinogram[i] *= millimetresPerCentimetre;
    return sinogram;
  };
  return new Map(Array.from({ length: rows }, (_, row) => [row, sinogramOf(row)]));
}
