import type { Dataset, File } from 'h5wasm/node';
import { InputError } from '../../model/errors';
import { sizeOf } from '../../model/grid';
import { arrayShape, type Box, type VolumeHeader } from '../../model/volume';
import { type Coding, quantise } from '../volumes/coding';
import { encodeNote } from '../volumes/note';
import { millimetresIn, placementOf, placementUnit } from '../volumes/placement';
import { layoutOfShape, type StoredVolume } from '../volumes/stored-volume';
import type { StartVolume } from '../volumes/writing';
import { type DataSet, Hdf5File } from './hdf5-file';
import { loadHdf5 } from './library';

const dataTypes = { uint8: '<B', int8: '<b', uint16: '<H', float32: '<f' };
const dataPath = '/volume';
const valuesPerChunk = 2 ** 18;

const valueCount = ({ shape }: DataSet): number => shape.reduce((product, length) => product * length, 1);

/** The ranges of a box along the axes of an array of [frame][channel][z][y][x], which may lack leading ones. */
function rangesOf(shape: readonly number[], axisCount: number, { start, size }: Box, layer: number) {
  const leading = shape.slice(0, -axisCount);
  const layers = leading.length === 2 ? [Math.floor(layer / leading[1]), layer % leading[1]] : leading.map(() => layer);
  const spatial = [2, 1, 0].slice(-axisCount).map((axis): [number, number] => [start[axis], start[axis] + size[axis]]);
  return [...layers.map((index): [number, number] => [index, index + 1]), ...spatial];
}

/** Reads the largest numeric data set. Its voxel size is `element_size_um`, as in Fiji's HDF5 plugin. */
export async function readHdf5Volume(location: string): Promise<StoredVolume> {
  const file = await Hdf5File.open(location);
  const [chosen, ...others] = file
    .list()
    .dataSets.filter(({ isNumeric, shape, path }) => isNumeric && (shape.length >= 2 || path === dataPath))
    .sort((a, b) => valueCount(b) - valueCount(a));
  if (!chosen)
    throw new InputError(`${location} holds no array of numbers with two or more axes. Choose another file.`);
  const { size, ...layout } = layoutOfShape(`${chosen.path} in ${location}`, chosen.shape);
  file.checkStored(chosen.path);
  const note = file.attribute(chosen.path, 'tomodesk');
  const micrometres = file.attribute(chosen.path, 'element_size_um');
  const { axisCount } = layout;
  const readBox = async (box: Box, layer: number) =>
    file.block(chosen.path, rangesOf(chosen.shape, axisCount, box, layer));
  return {
    ...layout,
    format: 'hdf5',
    slices: size,
    readBox,
    spacing: micrometres
      ? micrometres
          .split(',')
          .reverse()
          .slice(0, 3)
          .map((step) => Number(step) / 1000)
      : undefined,
    note,
    warnings: others.length > 0 ? [`${location} holds several arrays. The largest is read: ${chosen.path}.`] : [],
  };
}

/** Layers lead, and all of x, y and z follow, so that the shape alone tells the axes apart. */
const shapeOf = (header: VolumeHeader): number[] =>
  arrayShape({ ...header, grid: { ...header.grid, size: sizeOf(header.grid) } });

export const startHdf5Volume: StartVolume = async (location, header, coding) => {
  const h5wasm = await loadHdf5();
  const change = (mode: 'w' | 'a', work: (file: File) => void) => {
    const file = new h5wasm.File(location, mode);
    try {
      work(file);
    } finally {
      file.close();
    }
  };
  const shape = shapeOf(header);
  const [columns, rows] = sizeOf(header.grid);
  change('w', (file) => describe(createDataSet(file, shape, coding), header, coding));
  return {
    async write({ firstSlice, layer = 0, values }) {
      const area = columns * rows;
      change('a', (file) => {
        const dataSet = file.get(dataPath) as Dataset;
        for (let z = 0; z * area < values.length; z++) {
          const ranges = rangesOf(shape, 3, { start: [0, 0, firstSlice + z], size: [columns, rows, 1] }, layer);
          dataSet.write_slice(ranges, quantise(values.subarray(z * area, (z + 1) * area), coding));
        }
      });
    },
    // The library only prints a failed write, such as one to a full disk.
    finish: async () => (await Hdf5File.open(location)).checkStored(dataPath),
  };
};

/** It starts empty and is then enlarged, since the library wants the values of a new data set at once. */
function createDataSet(file: File, shape: number[], coding: Coding): Dataset {
  const [rows, columns] = shape.slice(-2);
  const dataSet = file.create_dataset({
    name: dataPath.slice(1),
    data: quantise(new Float32Array(0), coding),
    dtype: dataTypes[coding.type],
    shape: [0, ...shape.slice(1)],
    maxshape: shape,
    chunks: [...shape.slice(0, -2).fill(1), Math.ceil(rows / Math.ceil((rows * columns) / valuesPerChunk)), columns],
  });
  dataSet.resize(shape);
  return dataSet;
}

function describe(dataSet: Dataset, header: VolumeHeader, coding: Coding): void {
  const { origin, spacing, directions } = placementOf(header);
  const attributes = {
    ...(millimetresIn(header.lengthUnit) && {
      element_size_um: Float64Array.from(spacing, (mm) => 1000 * mm).reverse(),
    }),
    spacing: Float64Array.from(spacing),
    origin: Float64Array.from(origin),
    directions: Float64Array.from(directions.flat()),
    length_unit: placementUnit(header),
    ...(header.valueUnit && { units: header.valueUnit }),
    scale_factor: Float64Array.of(coding.slope),
    add_offset: Float64Array.of(coding.intercept),
    tomodesk: encodeNote(header, coding),
  };
  for (const [name, value] of Object.entries(attributes)) dataSet.create_attribute(name, value);
}
