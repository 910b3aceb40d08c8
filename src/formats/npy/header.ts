import { stat } from 'node:fs/promises';
import { InputError } from '../../model/errors';
import { readStart } from '../io/file';
import { bytesPerSample, type SampleEncoding, type SampleType } from '../io/samples';

const magic = '\x93NUMPY';
const longestHeader = 4096;
/** The length of the headers that we write. It is fixed, so that a growing array's header can be replaced in place. */
export const writtenHeaderBytes = 128;

const typeCodes: Readonly<Record<string, SampleType>> = {
  u1: 'uint8',
  b1: 'uint8',
  i1: 'int8',
  u2: 'uint16',
  i2: 'int16',
  u4: 'uint32',
  i4: 'int32',
  u8: 'uint64',
  i8: 'int64',
  f4: 'float32',
  f8: 'float64',
};

export interface NpyHeader extends SampleEncoding {
  readonly shape: readonly number[];
  readonly dataOffset: number;
}

/** Reads the header of a NumPy array file, and checks that the file holds all that it claims. */
export async function readNpyHeader(file: string): Promise<NpyHeader> {
  const start = Buffer.from(await readStart(file, longestHeader));
  if (start.length < 12 || start.toString('latin1', 0, magic.length) !== magic) {
    throw new InputError(`${file} is not a NumPy array. Save it with numpy.save.`);
  }
  const dataOffset = start[6] === 1 ? 10 + start.readUInt16LE(8) : 12 + start.readUInt32LE(8);
  const text = start.toString('latin1', 0, dataOffset);
  const [, order, code] = /'descr':\s*'([<>|=])(\w\d+)'/.exec(text) ?? [];
  const shapeText = /'shape':\s*\(([\d\s,L]*)\)/.exec(text)?.[1];
  const type = typeCodes[code];
  if (type === undefined || shapeText === undefined) {
    throw new InputError(`${file} does not hold plain real numbers. Save it as float32, float64 or an integer type.`);
  }
  const shape = (shapeText.match(/\d+/g) ?? []).map(Number);
  if (/'fortran_order':\s*True/.test(text) && shape.filter((length) => length > 1).length > 1) {
    throw new InputError(`${file} is in Fortran order. Save numpy.ascontiguousarray(array) instead.`);
  }
  const needed = dataOffset + shape.reduce((product, length) => product * length, bytesPerSample(type));
  const { size } = await stat(file);
  if (!(size >= needed)) {
    throw new InputError(`${file} has ${size} bytes, but its shape needs ${needed}. Check that the copy finished.`);
  }
  return { type, littleEndian: order !== '>', shape, dataOffset };
}

/** The header of a little-endian array in C order. */
export function encodeNpyHeader(shape: readonly number[], type: SampleType = 'float32'): Uint8Array {
  const code = Object.keys(typeCodes).find((candidate) => typeCodes[candidate] === type);
  const order = bytesPerSample(type) === 1 ? '|' : '<';
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = `{'descr': '${order}${code}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const length = writtenHeaderBytes - 10;
  return Buffer.from(`${magic}\x01\x00${String.fromCharCode(length)}\x00${text.padEnd(length - 1)}\n`, 'latin1');
}
