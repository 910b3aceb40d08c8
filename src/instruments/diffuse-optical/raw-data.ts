import type { RawData } from '../instrument';
import type { Curve } from '../raw-data';
import { uniformReadings } from './light';
import type { SlabSetup } from './setup';
import { faces, readSlabData } from './slab-data';

export const depthAxis = (title: string, depths: ArrayLike<number>) => ({
  title,
  unit: 'mm',
  values: Float32Array.from(depths),
});

/** A curve for each face, from values of [source][face]. */
export const byFace = (pairs: Float64Array): Curve[] =>
  faces.map((label, face) => ({
    label,
    style: 'dotted-line',
    values: Float32Array.from(pairs.filter((_, index) => index % 2 === face)),
  }));

export const slabRawData: RawData<SlabSetup> = {
  async overview(problem, work) {
    const { sources, readings } = await readSlabData(problem, work);
    const uniform = Array.from(sources, (depth) => uniformReadings(problem.setup, depth)).flat();
    const overSources = { kind: 'curves' as const, x: depthAxis('Source depth', sources), unit: '' };
    const ratios = readings.map((reading, index) => reading / uniform[index]);
    return {
      frames: 1,
      frameTitle: 'Scan',
      figures: [],
      views: [
        { ...overSources, title: 'Readings', logarithmic: 'y', series: byFace(readings) },
        { ...overSources, title: 'Over a uniform slab’s', hint: 'Layers show as kinks', series: byFace(ratios) },
      ],
    };
  },
  frame: async () => [],
};
