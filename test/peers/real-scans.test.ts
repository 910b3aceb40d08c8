// The values are those of the README beside the real scans.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openImageFile } from '../../src/formats/images/open-image';
import { openScan } from '../../src/formats/open-scan';
import { firstValues, wholeImage } from '../support/exports/open';
import { scratchFolder } from '../support/work';

const real = (file) => path.resolve('../shared/scans', file);
const open = (file) => openScan({ path: real(file) });
const sumOf = async (stack, image = 0) => (await wholeImage(stack, image)).reduce((sum, value) => sum + value, 0);

test.each([
  ...['bigendian', 'deflate', 'lzw', 'multistrip', 'tiled'].map((kind) => [`seq-1c-16b-${kind}-68f373a0.tiff`, 32640]),
  ['BigTIFF.tif', 819918 / 3],
  ['BigTIFFMotorola.tif', 819918 / 3],
  ['minisblack-1c-16b.tiff', 733126239],
  ['int16.tif', 354396],
  ['predictor-3-gray-f32.tif', 20008.279],
  ['multiframe.tif', 3047043435],
  ['spotprojection_0001.tif', 96573.5],
  ['jjpOB_0001.tiff', 210739311 / 3],
  ['coffee.tif', 22668628],
])('%s has its sum', async (name, expected) => {
  const stack = await openImageFile(real(`tiff-variants/${name}`));
  const sums = await Promise.all(Array.from({ length: stack.count }, (_, image) => sumOf(stack, image)));
  expect(sums.reduce((a, b) => a + b) / expected).toBeCloseTo(1, 6);
});

test.each([
  ['cone-cylinder', 1098251396, 360, 0],
  ['parallel-neutron-stack', 28814082, 376, 10],
  ['nxtomo-diad', 22340207, 3001, 50],
  ['vendor-metadata/zeiss/txrm_test_chip_tomo.txrm', 4280467, 7, 0],
  ['vendor-metadata/zeiss/test_chip00.xrm', 11192542, 1, 1],
])('the first view of %s has its sum', async (name, ...expected) => {
  const { projections, flats } = await open(name);
  expect([await sumOf(projections), projections.count, flats?.count ?? 0]).toEqual(expected);
});

test.each([
  ['fan-htc2022', 'htc2022_ta_sparse_example.mat'],
  ['parallel-metal-phantom', 'phantom_sino.mat'],
])('the MATLAB file of %s holds the same as its NumPy copy', async (folder, name) => {
  const [matlab, numpy] = [await open(`${folder}/${name}`), await open(`${folder}/sinogram.npy`)];
  expect(await wholeImage(matlab.projections, 100)).toEqual(await wholeImage(numpy.projections, 100));
});

test.each([
  ['parallel-tooth', 0, 179.0055],
  ['nxtomo-diad', 89.9951, 269.9946],
  ['vendor-metadata/nikon/continuous', 5.211245 + 0.5613, 365.1079],
  ['cone-nikon-balls', 0, 359.999],
  ['vendor-metadata/waygate/2.8', 0, 359.8],
  ['vendor-metadata/bruker/2214-360', 0, 360],
  ['vendor-metadata/rx-solutions/wire', 40.876, 40.876 + (1471 * 360) / 1472],
])('the angles of %s run from %d° to %d°', async (name, first, last) => {
  const { angles } = await open(name);
  expect([angles[0], angles.at(-1)]).toEqual([expect.closeTo(first, 2), expect.closeTo(last, 2)]);
});

test('files from tifffile, h5py, SciPy and mrcfile are read as they were written', async () => {
  const folder = scratchFolder();
  const script = `
import h5py, mrcfile, numpy, scipy.io, tifffile
views = (numpy.arange(4)[:, None, None] * 100 - 50 + numpy.zeros((4, 40, 48))).astype('int16')
tifffile.imwrite('tiled.tif', views, photometric='minisblack', tile=(16, 32), compression='zlib', predictor=True, byteorder='>', bigtiff=True)
tifffile.imwrite('imagej.tif', views.astype('float32'), imagej=True, truncate=True)
tifffile.imwrite('planes.tif', numpy.stack([views - 1, views, views + 1], 1), photometric='rgb', planarconfig='separate')
with h5py.File('lzf.h5', 'w') as file: file.create_dataset('exchange/data', data=views.astype('>i2'), compression='lzf', shuffle=True)
with h5py.File('virtual.h5', 'w') as file:
    layout = h5py.VirtualLayout(views.shape, 'int16')
    layout[:] = h5py.VirtualSource('lzf.h5', 'exchange/data', views.shape)
    file.create_virtual_dataset('entry/data', layout)
    layout = h5py.VirtualLayout(views.shape, 'int16')
    layout[:] = h5py.VirtualSource('gone.h5', 'data', views.shape)
    file.create_virtual_dataset('entry/lost', layout)
with h5py.File('v73.mat', 'w', userblock_size=512) as file: file['stack'] = views
with open('v73.mat', 'r+b') as file: file.write(b'MATLAB 7.3 MAT-file')
scipy.io.savemat('v7.mat', {'scan': {'note': 'text', 'cells': numpy.array([1, 'a'], object), 'stack': views.T}}, do_compression=True)
mrcfile.new('half.mrc', views.astype('float16')).close()
mrcfile.new('big.mrc', views.astype('>i2')).close()`;
  execFileSync('/usr/bin/python3', ['-c', script], { cwd: folder });
  for (const name of [
    'tiled.tif',
    'imagej.tif',
    'planes.tif',
    'lzf.h5',
    'virtual.h5',
    'v73.mat',
    'v7.mat',
    'half.mrc',
    'big.mrc',
  ]) {
    const { projections } = await openScan({ path: path.join(folder, name) });
    expect(await firstValues(projections), name).toEqual([-50, 50, 150, 250]);
  }
  const lost = openScan({ path: path.join(folder, 'virtual.h5'), choices: { dataSet: '/entry/lost' } });
  await expect(lost).rejects.toThrow(/gone.h5, which is not in its folder/);
});
