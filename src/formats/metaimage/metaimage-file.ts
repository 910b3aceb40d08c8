import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import type { ImageStack } from '../../model/scan';
import { checkStackSize, contiguousStack, type ImageFile, type StackSize } from '../images/stack';
import { readBytes, readStart } from '../io/file';
import { foreignBaseName, resolveInside } from '../io/folder';
import { damagedFile, HeaderReader } from '../io/header-reader';
import { deflateRatio, inflate } from '../io/inflate';
import { bytesPerSample, decodeFloats, type SampleEncoding, type SampleType } from '../io/samples';
import { decodeText } from '../text/decode';
import type { Fields } from '../text/fields';
import { parseIni } from '../text/ini';

export interface MetaImageFile extends ImageFile {
  readonly type: SampleType;
  /** These have an entry for each of the file's two or three axes. */
  readonly spacing: readonly number[];
  /** The position of the first sample. */
  readonly origin: readonly number[];
  /** The direction of each axis. */
  readonly directions: readonly (readonly number[])[];
}

const longestHeader = 65_536;
const sampleTypes = new Map<string | undefined, SampleType>([
  ['MET_UCHAR', 'uint8'],
  ['MET_CHAR', 'int8'],
  ['MET_USHORT', 'uint16'],
  ['MET_SHORT', 'int16'],
  ['MET_UINT', 'uint32'],
  ['MET_INT', 'int32'],
  ['MET_ULONG', 'uint32'],
  ['MET_LONG', 'int32'],
  ['MET_ULONG_LONG', 'uint64'],
  ['MET_LONG_LONG', 'int64'],
  ['MET_FLOAT', 'float32'],
  ['MET_DOUBLE', 'float64'],
]);

/** Opens an ITK MetaImage: `.mha`, or `.mhd` beside its data. A compressed one is unpacked whole when it is first read. */
export async function openMetaImage(file: string): Promise<MetaImageFile> {
  const start = Buffer.from(await readStart(file, longestHeader));
  const local = /^ElementDataFile[ \t]*=[ \t]*local[ \t\r]*\n/im.exec(start.toString('latin1'));
  const headerEnd = local ? local.index + local[0].length : start.length;
  const fields = parseIni(decodeText(start.subarray(0, headerEnd)), file);
  const axes = fields.count('NDims', 3);
  const [columns, rows = 1, count = 1] = fields.numbers('DimSize', axes).slice(0, axes);
  const size = { count, rows, columns };
  checkStackSize(file, size);
  const encoding = encodingOf(fields);
  const reader = await HeaderReader.open(local ? file : await dataFileOf(fields));
  const bytes = count * rows * columns * bytesPerSample(encoding.type);
  const skipped = local ? headerEnd : (fields.optionalNumber('HeaderSize') ?? 0);
  if (!Number.isInteger(skipped)) throw fields.fault('HeaderSize', 'which must be a whole number');
  const stack = fields.isOn('CompressedData')
    ? compressedStack(reader, Math.max(0, skipped), size, encoding)
    : contiguousStack(reader, skipped === -1 ? Math.max(0, reader.size - bytes) : skipped, size, encoding);

  const listOr = (key: string, length: number, fallback: (index: number) => number) =>
    fields.text(key)
      ? fields.numbers(key, length).slice(0, length)
      : Array.from({ length }, (_, index) => fallback(index));
  const matrix = listOr('TransformMatrix|Rotation|Orientation', axes * axes, (index) =>
    Number(index % (axes + 1) === 0),
  );
  const spacing = listOr(fields.has('ElementSpacing') ? 'ElementSpacing' : 'ElementSize', axes, () => 1);
  if (spacing.some((step) => step <= 0)) throw fields.fault('ElementSpacing', 'which must be above 0');
  return {
    ...stack,
    type: encoding.type,
    spacing,
    origin: listOr('Offset|Origin|Position', axes, () => 0),
    directions: spacing.map((_, axis) => matrix.slice(axis * axes, (axis + 1) * axes)),
  };
}

function encodingOf(fields: Fields): SampleEncoding {
  const type = sampleTypes.get(fields.text('ElementType'));
  if (type === undefined) throw fields.fault('ElementType', 'which is not a type of plain numbers');
  if ((fields.optionalNumber('ElementNumberOfChannels') ?? 1) !== 1)
    throw fields.fault('ElementNumberOfChannels', 'but only one channel is read');
  if (fields.has('BinaryData') && !fields.isOn('BinaryData'))
    throw fields.fault('BinaryData', 'but only binary data are read');
  return { type, littleEndian: !fields.isOn('BinaryDataByteOrderMSB|ElementByteOrderMSB') };
}

function dataFileOf(fields: Fields): Promise<string> {
  const name = fields.text('ElementDataFile') ?? '';
  if (/^$|^list\b|%\d*d/i.test(name)) throw fields.fault('ElementDataFile', 'but only data in one file are read');
  // An absolute path is that of the computer that wrote it.
  return resolveInside(fields.file, /^([a-z]:|[\\/])/i.test(name) ? foreignBaseName(name) : name);
}

function compressedStack(reader: HeaderReader, offset: number, size: StackSize, encoding: SampleEncoding): ImageStack {
  const { file } = reader;
  const rowBytes = size.columns * bytesPerSample(encoding.type);
  const length = size.count * size.rows * rowBytes;
  reader.checkHolds(offset, Math.ceil(length / deflateRatio));
  if (Math.max(length, reader.size) > limits.arrayBytes) {
    throw new InputError(
      `${file} is compressed and holds over 2 GB, so it cannot be read in place. Save it uncompressed.`,
    );
  }
  let unpacked: Promise<Uint8Array> | undefined;
  return {
    ...size,
    async read(image, { first, end }) {
      unpacked ??= readBytes(file, offset, reader.size - offset).then((packed) => inflate(packed, length, file));
      const bytes = await unpacked;
      if (bytes.length < length) throw damagedFile(file, 'it holds too few values');
      const [from, to] = [first, end].map((row) => (image * size.rows + row) * rowBytes);
      return decodeFloats(new Uint8Array(bytes.subarray(from, to)), encoding);
    },
  };
}
