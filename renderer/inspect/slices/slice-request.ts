import { clamp } from '../../../src/analysis/vectors';
import { spacingOf } from '../../../src/model/grid';
import type { Extent } from '../../viewers/image/picture';
import type { Viewport } from '../../viewers/image/viewport';
import type { Sheet, SliceRequest } from '../../viewers/volume/data/slice-stream';
import {
  type LatticeOptions,
  latticeOn,
  levelFor,
  mapLattice,
  type Plane,
  type Slab,
} from '../../viewers/volume/plane';
import { indexBetween } from '../../viewers/volume/space';
import type { Inspected, Shown } from '../inspected';

/** The share of a pane's size that is sampled beyond each edge, so that a small pan shows no gap. */
const margin = 0.12;
/** The overview has at least this many times fewer samples along an axis, as a power of two. */
const overviewLevels = 2;

/** Volumes are matched by their place in the scanner, which a corrected voxel size does not change. */
export const placeOf = ({ recorded, header }: Shown) => recorded ?? header;

/** Why two volumes cannot be laid over each other, if they cannot. */
export function objectionToComparing(first: Shown, second: Shown): string | undefined {
  const [a, b] = [placeOf(first), placeOf(second)];
  if (a.grid.size.length !== b.grid.size.length) return `${second.name} has another number of axes.`;
  return a.lengthUnit === b.lengthUnit
    ? undefined
    : `${second.name} has its lengths in ${b.lengthUnit}, not in ${a.lengthUnit}.`;
}

export const comparedWith = (inspected: Inspected): Shown | undefined =>
  inspected.other && !objectionToComparing(inspected, inspected.other) ? inspected.other : undefined;

interface Look {
  readonly slab?: Slab;
  readonly interpolate: boolean;
  readonly isOblique: boolean;
}

/** What a pane needs: its visible part, at the level that matches its pixels. */
export function sliceRequest(
  inspected: Inspected,
  plane: Plane,
  viewport: Viewport,
  look: Look,
): SliceRequest | undefined {
  const { slab, interpolate } = look;
  const voxel = Math.sqrt(plane.voxel[0] * plane.voxel[1]);
  const level = levelFor(voxel, 1 / (viewport.scale[0] * devicePixelRatio), inspected.levels.length);
  // Large voxels are sampled more than once, so that values are blended, and not their colours after the window.
  const pixelsPerVoxel = voxel * viewport.scale[0];
  const subdivisions =
    interpolate || look.isOblique ? 2 ** clamp(Math.floor(Math.log2(pixelsPerVoxel / 1.5)), 0, 6) : 1;
  const within = widened(viewport.visible);
  const sharp = sheetOf(inspected, plane, { level, subdivisions, slab, within });
  const coarse = Math.min(inspected.levels.length - 1, level + overviewLevels);
  const overview = coarse > level ? sheetOf(inspected, plane, { level: coarse, slab, within }) : undefined;
  // Nothing can be drawn before the histogram is there, so until then only a little is fetched beside it.
  if (overview && !inspected.histogram) return { sharp: overview, interpolate };
  return sharp && { sharp, overview, interpolate };
}

function widened({ x, y }: Extent): Extent {
  const [across, upward] = [x, y].map(
    ([first, last]) => [first - margin * (last - first), last + margin * (last - first)] as const,
  );
  return { x: across, y: upward };
}

function sheetOf(inspected: Inspected, plane: Plane, options: LatticeOptions): Sheet | undefined {
  const placed = latticeOn(plane, options);
  if (!placed) return undefined;
  const { lattice, extent } = placed;
  const cuts = [{ source: inspected.source, level: options.level, lattice }];
  const other = comparedWith(inspected);
  if (other) {
    const [own, theirs] = [placeOf(inspected).grid, placeOf(other).grid];
    const finer = Math.round(Math.log2(spacingOf(own)[0] / spacingOf(theirs)[0]));
    const level = clamp(options.level + finer, 0, other.levels.length - 1);
    cuts.push({ source: other.source, level, lattice: mapLattice(lattice, indexBetween(own, theirs)) });
  }
  return { cuts, extent };
}
