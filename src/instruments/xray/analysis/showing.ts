// What the analyses of the X-ray methods share.

import type { Work } from '../../../compute/resources';
import { quantile, thinned } from '../../../math/summaries';
import { coarsenedTo, type Grid, withSlices } from '../../../model/grid';
import type { Slab } from '../../../model/volume';
import { type HounsfieldScale, hounsfieldOf } from '../../../xray/hounsfield';
import type { PreparedScan } from '../../../xray/prepare/prepare';
import { type Focus, type ImageView, mapOn, type RawView } from '../../raw-data';
import { type NamedImages, profilesThrough } from '../../shared/line-profiles';

export type SliceRun = (grid: Grid, write: (slab: Slab) => Promise<void>, work: Work) => Promise<unknown>;

export interface Showing {
  readonly prepared: PreparedScan;
  readonly focus: Focus;
  readonly work: Work;
  readonly units: { readonly length: string; readonly value: string };
  /** The slice that the operator looks at, on the result's own voxels, and unturned on few enough for a small picture. */
  readonly fullSlice: Grid;
  readonly slice: Grid;
  /** Attenuation in the result's unit, which may be Hounsfield's. */
  inUnits(attenuation: Float32Array): Float32Array;
  /** The method's own preview on one slice. */
  preview(grid: Grid): Promise<Float32Array>;
  /** Computes something once for this scan and these settings. */
  remember<Value>(
    key: unknown,
    compute: (work: Work) => Promise<Value>,
    bytesOf: (value: Value) => number,
  ): Promise<Value>;
}

interface Planned extends Pick<Showing, 'prepared' | 'units'> {
  /** Names the method and its settings. */
  readonly key: unknown;
  readonly grid: Grid;
  readonly scale?: HounsfieldScale;
  run(...run: [...Parameters<SliceRun>, occasion: { isPreview: true }]): Promise<unknown>;
}

export const shownPixels = 256;

export function showingOf({ prepared, units, key, grid, scale, run }: Planned, focus: Focus, work: Work): Showing {
  const { correctionKey, finishing, geometry } = prepared;
  const fullSlice = withSlices(grid, { first: focus.slice, end: focus.slice + 1 });
  const remember: Showing['remember'] = (part, compute, bytesOf) =>
    work.cache.share(
      ['analysis', key, correctionKey, finishing, geometry, grid, part],
      work,
      (options) => compute({ ...work, ...options }),
      bytesOf,
    );
  return {
    prepared,
    focus,
    work,
    units,
    fullSlice,
    remember,
    slice: coarsenedTo({ ...fullSlice, rotation: 0 }, shownPixels),
    inUnits: (attenuation) => attenuation.map((value) => (scale ? hounsfieldOf(value, scale) : value)),
    preview: (slice) => sliceBy({ remember }, 'own', slice, (...running) => run(...running, { isPreview: true })),
  };
}

/** The attenuation that a run gives on one slice. `name` tells it from the other runs of the analysis. */
export function sliceBy(
  { remember }: Pick<Showing, 'remember'>,
  name: string,
  grid: Grid,
  run: SliceRun,
): Promise<Float32Array> {
  const compute = async (work: Work) => {
    const values = new Float32Array(grid.size[0] * grid.size[1]);
    await run(grid, async (slab) => values.set(slab.values), work);
    return values;
  };
  return remember([name, grid], compute, ({ byteLength }) => byteLength);
}

export function mapOf({ units, inUnits }: Showing, grid: Grid, title: string, attenuation: Float32Array): ImageView {
  return { ...mapOn(grid, units.length), title, unit: units.value, values: inUnits(attenuation) };
}

/** Slices in one window, which by default fits the last, with profiles through a picked point. */
export function sideBySide(
  showing: Showing,
  grid: Grid,
  images: NamedImages,
  attenuations?: readonly [number, number],
): RawView[] {
  const maps = Object.entries(images).map(([title, values]) => mapOf(showing, grid, title, values));
  const sample = thinned(maps[maps.length - 1].values, 20_000);
  const [low, high] = attenuations
    ? showing.inUnits(Float32Array.from(attenuations))
    : [quantile(sample, 0.02), quantile(sample, 0.995)];
  const shown = Object.fromEntries(maps.map(({ title, values }) => [title, values]));
  const { picking, profiles } = profilesThrough(shown, grid, showing.focus.point, showing.units);
  return [...maps.map((map): ImageView => ({ ...map, ...picking, window: [low, high] })), ...profiles];
}

export function differenceMap(
  showing: Showing,
  grid: Grid,
  title: string,
  from: Float32Array,
  taken: Float32Array,
): ImageView {
  const map = mapOf(showing, grid, title, from);
  const other = showing.inUnits(taken);
  const values = map.values.map((value, pixel) => value - other[pixel]);
  const reach = quantile(thinned(values, 20_000).map(Math.abs), 0.98) || 1;
  return { ...map, values, colourMap: 'Blue to red', window: [-reach, reach] };
}
