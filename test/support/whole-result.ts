import { openScan } from '../../src/formats/open-scan';
import { voxelCount } from '../../src/model/grid';
import { layerCount } from '../../src/model/volume';
import { rawDataOf } from '../../src/workbench/raw-data';
import { planReconstruction } from '../../src/workbench/reconstruct';
import { testWork } from './work';

/** Reconstructs every frame and channel of a scan. `analyse` gives what the window shows beside the result. */
export async function wholeResult(path, settings = {}, method = undefined) {
  const work = testWork();
  const plan = await planReconstruction(await openScan({ path }), { format: 1, method, settings }, work);
  const { header, found } = plan;
  const count = voxelCount(header.grid);
  const values = new Float32Array(count * layerCount(header));
  const write = async (slab) => values.set(slab.values, (slab.layer ?? 0) * count);
  const warnings = [...plan.warnings, ...(await plan.run(header.grid, { signal: work.signal, write }))];
  const analyse = (focus = {}) => plan.analyse({ dials: {}, slice: 0, frame: 0, ...focus }, work);
  return { values, header, found, warnings, analyse };
}

/** The overview's views and those of one frame, by title. */
export async function rawViews(path, frame = 0, settings = {}) {
  const rawData = rawDataOf(await openScan({ path }), { format: 1, settings }, testWork());
  return byTitle([...(await rawData.overview()).views, ...(await rawData.frame(frame))]);
}

export const byTitle = (items) => Object.fromEntries(items.map((item) => [item.title, item]));
