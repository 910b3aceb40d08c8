import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openNpyArray } from '../../../src/formats/npy/array';
import { openVolume } from '../../../src/formats/open-volume';
import { version } from '../../../src/model/version';
import { wholeBox } from '../../../src/model/volume';
import { coneSetup, evenAngles, relativeError, sampleGrid, writeScan } from '../../support/blobs';
import { tomodesk } from '../../support/command';
import { scratchFolder } from '../../support/work';

const grid = { size: [70, 44, 20], spacing: [0.5, 0.5, 0.5], centre: [0, 0, 0] };
const scan = { setup: { ...coneSetup, offset: [2.3, 0] }, angles: evenAngles(90), rows: 28, columns: 76, grid };

async function setUp(change = {}) {
  const folder = scratchFolder();
  return {
    folder,
    input: await writeScan(path.join(folder, 'scan'), { ...scan, ...change }),
    out: (name) => path.join(folder, name),
  };
}

test('real threads give the same bits in any number, as OME-Zarr and as NumPy, and a result records how it was made', async () => {
  const { input, out } = await setUp();
  expect(tomodesk('reconstruct', input, '--set', 'filter=ramp', '--threads', 1, '--out', out('a.npy')).status).toBe(0);
  expect(
    tomodesk('reconstruct', input, '--set', 'filter=ramp', '--threads', 3, '--memory', '3M', '--out', out('b.zarr'))
      .status,
  ).toBe(0);
  const [array, volume] = [await openNpyArray(out('a.npy')), await openVolume(out('b.zarr'))];
  expect(array.shape).toEqual([20, 44, 70]);
  expect(relativeError(await array.read(), sampleGrid(grid))).toBeLessThan(0.03);
  expect(relativeError(await volume.read(wholeBox(grid)), await array.read())).toBe(0);
  expect(volume.header.provenance).toMatchObject({
    version,
    source: { path: input },
    recipe: { method: 'fbp', settings: { filter: 'ramp' } },
  });
});

test('--slices keeps slices in their place, under a recipe that --set overrides', async () => {
  const { input, out } = await setUp();
  writeFileSync(
    out('recipe.json'),
    JSON.stringify({ format: 1, settings: { reverse: true, grid: { size: [40, 40, 20] } } }),
  );
  tomodesk(
    'reconstruct',
    input,
    '--recipe',
    out('recipe.json'),
    '--set',
    'reverse=false',
    '--slices',
    '12:15',
    '--out',
    out('part.zarr'),
  );
  const volume = await openVolume(out('part.zarr'));
  expect(volume.header.grid).toEqual({ ...grid, size: [40, 40, 3], centre: [0, 0, 1.75] });
  expect(relativeError(await volume.read(wholeBox(volume.header.grid)), sampleGrid(volume.header.grid))).toBeLessThan(
    0.04,
  );
});

test('align and --auto find an axis that the scan misstates', async () => {
  const { input, out } = await setUp({ stated: { offset: [0, 0] } });
  expect(JSON.parse(tomodesk('align', input, '--json').stdout)).toEqual({
    centre: expect.closeTo(35.2, 1),
    roll: expect.closeTo(0, 0),
    warnings: [],
  });
  expect(tomodesk('reconstruct', input, '--auto', '--out', out('auto.npy')).stderr).toMatch(
    /auto: centre=35\.\d+\. The views agree/,
  );
  expect(relativeError(await (await openNpyArray(out('auto.npy'))).read(), sampleGrid(grid))).toBeLessThan(0.04);
});

test.each([
  [['--set', 'filtr=hann'], /filtr is not a setting of fbp\. Did you mean filter\?/],
  [['--set', 'setup.sourceToAxes=3'], /Did you mean setup\.sourceToAxis\?/],
  [['--set', 'weight=0.01'], /weight does not apply to fbp\. Leave it out, or use .*tv/],
  [['--set', 'bin=5'], /bin cannot be 5\. It takes 1, 2, 3, 4, 8/],
  [['--set', 'air=5000'], /air does not apply: the scan holds line integrals/],
  [['--set', 'centre=500'], /beside the detector/],
  [['--set', 'deltaBeta=100'], /needs setup\.energy/],
  [['--method', 'fpb'], /Did you mean fbp\?/],
  [['--method', 'fbp', '--set', 'setup.pitch=5'], /fbp does not fit this scan/],
  [['--slices', '18:30'], /has the slices 0:20/],
  [['--memory', 'lots'], /not a size/],
])('%j is refused in one line, and leaves nothing behind', async (args, message) => {
  const { folder, input, out } = await setUp({ rows: 2, angles: evenAngles(40) });
  const { status, stderr } = tomodesk('reconstruct', input, ...args, '--out', out('result.npy'));
  expect(status).toBe(2);
  expect(stderr.split('\n').filter((line) => line !== '' && !line.startsWith('warning:'))).toEqual([
    expect.stringMatching(message),
  ]);
  expect(readdirSync(folder)).toEqual(['scan']);
});

test('an existing result is replaced only with --force, and only by a whole one', async () => {
  const { input, out } = await setUp();
  writeFileSync(out('old.npy'), 'precious');
  expect(tomodesk('reconstruct', input, '--out', out('old.npy')).stderr).toMatch(/exists already.*--force/);
  expect(
    tomodesk(
      'reconstruct',
      path.join(input, 'projections.npy'),
      '--force',
      '--out',
      path.join(input, 'projections.npy'),
    ).stderr,
  ).toMatch(/would replace/);
  truncateSync(path.join(input, 'projections.npy'), 5000);
  expect(tomodesk('reconstruct', input, '--force', '--out', out('old.npy')).status).toBe(2);
  expect(readFileSync(out('old.npy'), 'utf8')).toBe('precious');
});

test('methods lists each parameter with its default', () => {
  const xray = JSON.parse(tomodesk('methods', '--json').stdout).find((instrument) => instrument.id === 'xray');
  expect(xray.methods.find((method) => method.id === 'fbp').parameters.properties.filter.default).toBe('shepp-logan');
});
