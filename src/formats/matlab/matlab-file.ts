import { InputError } from '../../model/errors';
import { Hdf5File } from '../hdf5/hdf5-file';
import { hdf5Stack } from '../hdf5/stack';
import { HeaderReader } from '../io/header-reader';
import type { MatlabVariable } from './variable';
import { readVersion5 } from './version5';

/** The real arrays and texts of a MAT-file of version 5 to 7, or of version 7.3, which is HDF5. */
export async function readMatlabFile(file: string): Promise<MatlabVariable[]> {
  const reader = await HeaderReader.open(file);
  const header = await reader.text(0, 128);
  if (header.startsWith('MATLAB 7.3') || header.startsWith('\x89HDF')) return readVersion73(await Hdf5File.open(file));
  const order = header.slice(126);
  if (order === 'IM' || order === 'MI') return readVersion5(reader, order === 'IM');
  throw new InputError(`${file} is not a MAT-file of version 5 or later. Save it again with -v7 or -v7.3.`);
}

function readVersion73(file: Hdf5File): MatlabVariable[] {
  const arrays = file.list().dataSets.filter(({ path, isNumeric }) => isNumeric && !path.startsWith('/#'));
  return arrays.map((dataSet) => ({
    name: dataSet.path.slice(1).replaceAll('/', '.'),
    size: [...dataSet.shape].reverse(),
    isText: file.attribute(dataSet.path, 'MATLAB_class') === 'char',
    numbers: async () => file.numbers(dataSet.path),
    images: (rowsFirst) => hdf5Stack(file, dataSet, rowsFirst),
  }));
}
