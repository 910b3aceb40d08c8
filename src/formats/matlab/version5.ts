import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { lengthOf } from '../../model/range';
import { checkStackSize } from '../images/stack';
import { readBytes } from '../io/file';
import { damagedFile, type HeaderReader } from '../io/header-reader';
import { inflate } from '../io/inflate';
import { bytesPerSample, decodeFloats, type SampleType, viewSamples } from '../io/samples';
import { elementCount, type MatlabVariable } from './variable';

/** The file itself, or one variable of it once unpacked. */
interface Source {
  readonly file: string;
  readonly littleEndian: boolean;
  /** Bytes that the caller may change. */
  read(position: number, length: number): Promise<Uint8Array>;
}

interface Element {
  readonly type: number;
  readonly start: number;
  readonly length: number;
  readonly next: number;
}

const headerBytes = 128;
const [matrixType, compressedType] = [14, 15];
const [structureClass, textClass, firstNumberClass, lastNumberClass, complexFlag] = [2, 4, 6, 15, 0x800];
const deepest = 8;
const mostVariables = 10_000;
const sampleTypes: Readonly<Record<number, SampleType>> = {
  1: 'int8',
  2: 'uint8',
  3: 'int16',
  4: 'uint16',
  5: 'int32',
  6: 'uint32',
  7: 'float32',
  9: 'float64',
  12: 'int64',
  13: 'uint64',
  16: 'uint8',
  17: 'uint16',
  18: 'uint32',
};

/** Lists the real arrays of a level 5 MAT-file. Plain ones stay on disk; a compressed one has to be unpacked whole. */
export async function readVersion5(reader: HeaderReader, littleEndian: boolean): Promise<MatlabVariable[]> {
  const { file } = reader;
  const disk: Source = { file, littleEndian, read: (position, length) => readBytes(file, position, length) };
  const variables: MatlabVariable[] = [];
  for (let position = headerBytes, seen = 0; position + 8 <= reader.size && seen < mostVariables; seen++) {
    const element = await elementAt(disk, position, Number.POSITIVE_INFINITY);
    reader.checkHolds(element.start, element.length);
    if (element.type === matrixType) await collect(disk, element, [], variables);
    if (element.type === compressedType) {
      if (element.length > limits.arrayBytes) throw damagedFile(file, 'it claims a variable of over 2 GB');
      const bytes = inflate(await disk.read(element.start, element.length), limits.arrayBytes, file);
      const memory: Source = {
        ...disk,
        read: async (start, length) => new Uint8Array(bytes.subarray(start, start + length)),
      };
      await collect(memory, await elementAt(memory, 0, bytes.length), [], variables);
    }
    position = element.type === compressedType ? element.start + element.length : element.next;
  }
  return variables;
}

async function elementAt(source: Source, position: number, end: number): Promise<Element> {
  if (position + 8 > end) throw damagedFile(source.file, 'a variable ends too soon');
  const tag = new DataView((await source.read(position, 8)).buffer);
  const [first, length] = [0, 4].map((at) => tag.getUint32(at, source.littleEndian));
  // Up to four bytes of data share the tag, and then its upper half holds their length.
  if (first > 0xffff)
    return { type: first & 0xffff, start: position + 4, length: Math.min(4, first >>> 16), next: position + 8 };
  if (position + 8 + length > end) throw damagedFile(source.file, 'a variable claims more than it holds');
  return { type: first, start: position + 8, length, next: position + 8 + 8 * Math.ceil(length / 8) };
}

function encodingOf(source: Source, { type, length }: Element) {
  if (!(length % bytesPerSample(sampleTypes[type] ?? 'uint8') === 0 && type in sampleTypes)) {
    throw damagedFile(source.file, 'a variable has no valid type');
  }
  return { type: sampleTypes[type], littleEndian: source.littleEndian };
}

async function numbersOf(source: Source, element: Element): Promise<number[]> {
  if (element.length > 8 * limits.views)
    throw new InputError(`${source.file} has a parameter of ${element.length} bytes. Check the file.`);
  const encoding = encodingOf(source, element);
  return Array.from(viewSamples(await source.read(element.start, element.length), encoding));
}

const nameIn = (codes: readonly number[]): string => Buffer.from(codes).toString('latin1').split('\0')[0];

/** Adds an array to `variables`, or each field of a single structure. `names` leads to it from the top. */
async function collect(
  source: Source,
  matrix: Element,
  names: readonly string[],
  variables: MatlabVariable[],
): Promise<void> {
  if (matrix.length === 0 || names.length > deepest || variables.length > mostVariables) return;
  let position = matrix.start;
  const take = async () => {
    const element = await elementAt(source, position, matrix.start + matrix.length);
    position = element.next;
    return element;
  };
  const [flags] = await numbersOf(source, await take());
  const kind = flags & 0xff;
  if (kind !== structureClass && kind !== textClass && !(kind >= firstNumberClass && kind <= lastNumberClass)) return;
  const size = await numbersOf(source, await take());
  const ownName = nameIn(await numbersOf(source, await take()));
  const path = names.length > 0 ? names : [ownName];
  if (kind !== structureClass) {
    if (!(flags & complexFlag))
      variables.push(arrayOf(source, await take(), { name: path.join('.'), size, isText: kind === textClass }));
    return;
  }
  if (elementCount({ size }) !== 1) return;
  const [nameLength] = await numbersOf(source, await take());
  const fieldNames = await numbersOf(source, await take());
  for (let at = 0; nameLength >= 1 && at < fieldNames.length; at += nameLength) {
    await collect(source, await take(), [...path, nameIn(fieldNames.slice(at, at + nameLength))], variables);
  }
}

function arrayOf(
  source: Source,
  data: Element,
  head: Pick<MatlabVariable, 'name' | 'size' | 'isText'>,
): MatlabVariable {
  const encoding = encodingOf(source, data);
  const width = bytesPerSample(encoding.type);
  if (!head.isText && elementCount(head) * width !== data.length)
    throw damagedFile(source.file, `${head.name} does not hold what its size claims`);
  const [columns, inner, outer = 1] = head.size;
  const lines = async (first: number, count: number) =>
    decodeFloats(await source.read(data.start + first * columns * width, count * columns * width), encoding);
  return {
    ...head,
    numbers: () => numbersOf(source, data),
    images(rowsFirst) {
      const [count, rows] = rowsFirst ? [inner, outer] : [outer, inner];
      checkStackSize(source.file, { count, rows, columns });
      return {
        count,
        rows,
        columns,
        async read(image, range) {
          if (!rowsFirst) return lines(image * rows + range.first, lengthOf(range));
          const values = new Float32Array(lengthOf(range) * columns);
          for (let row = range.first; row < range.end; row++)
            values.set(await lines(row * count + image, 1), (row - range.first) * columns);
          return values;
        },
      };
    },
  };
}
