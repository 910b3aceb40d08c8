import { openScan } from '../../src/formats/open-scan';
import { voxelCount } from '../../src/model/grid';
import { layerCount } from '../../src/model/volume';
import { planReconstruction } from '../../src/workbench/reconstruct';
import { testWork } from './work';

/** Reconstructs the scan at a path into memory, through the product's whole pipeline. */
export async function reconstructed(path, settings = {}, { work = testWork(), method } = {}) {
  const plan = await planReconstruction(await openScan({ path }), { format: 1, method, settings }, work);
  const { grid } = plan.header;
  const values = new Float32Array(voxelCount(grid) * layerCount(plan.header)).fill(Number.NaN);
  let slabs = 0;
  const write = async (slab) => {
    values.set(
      slab.values,
      (slab.layer ?? 0) * voxelCount(grid) + slab.firstSlice * grid.size[0] * (grid.size[1] ?? 1),
    );
    slabs++;
  };
  const warnings = [...plan.warnings, ...(await plan.run(grid, { signal: work.signal, write }))];
  return { values, grid, header: plan.header, found: plan.found, warnings, slabs, plan };
}
