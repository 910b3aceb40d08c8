// Total variation against filtered backprojection, on real scans that lack views.
import path from 'node:path';
import { expect, test } from 'vitest';
import { openNpyArray } from '../../src/formats/npy/array';
import { relativeError } from '../support/blobs';
import { tomodesk } from '../support/command';
import { scratchFolder } from '../support/work';

const real = (file) => path.resolve('../shared/scans', file);
const plane = (size, step, z) => [
  `grid.size=[${size},${size},1]`,
  `grid.spacing=[${step},${step},${step}]`,
  `grid.centre=[0,0,${z}]`,
];

test.each([
  ['fan-htc2022', 'htc2022_ta_sparse_example.mat', plane(512, 0.148322, 0)],
  ['parallel-tooth', 'tooth.h5', ['centre=295.75', 'views=::8', ...plane(400, 1, -0.5)]],
])('on %s, tv is far closer to the reference than fbp', { timeout: 300_000 }, async (folder, file, settings) => {
  const reference = await (await openNpyArray(real(`${folder}/reference.npy`))).read();
  const errors = {};
  for (const method of ['fbp', 'tv']) {
    const out = path.join(scratchFolder(), 'slice.npy');
    tomodesk(
      'reconstruct',
      real(`${folder}/${file}`),
      '--method',
      method,
      '--out',
      out,
      ...settings.flatMap((setting) => ['--set', setting]),
    );
    errors[method] = relativeError(await (await openNpyArray(out)).read(), reference);
  }
  console.log(folder, errors);
  expect(errors.tv).toBeLessThan(0.6 * errors.fbp);
});
