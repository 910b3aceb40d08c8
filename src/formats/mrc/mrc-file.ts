import { InputError } from '../../model/errors';
import type { Triple } from '../../model/grid';
import { contiguousStack, type ImageFile } from '../images/stack';
import { HeaderReader } from '../io/header-reader';
import type { SampleType } from '../io/samples';

export interface MrcFile extends ImageFile {
  /** Ångströms along x, y and z; 0 where the header does not say. */
  readonly spacing: Triple;
  /** Ångströms. */
  readonly origin: Triple;
  /** The axis, from 1 for x, that the columns, the rows and the images run along. */
  readonly axes: Triple;
}

const headerBytes = 1024;
const halfFloatMode = 12;
const sampleTypes: Readonly<Record<number, SampleType>> = {
  0: 'int8',
  1: 'int16',
  2: 'float32',
  6: 'uint16',
  12: 'uint16',
};
const imodStamp = 1146047817;

/** Opens the sections of an MRC2014 file. The byte order is told from the mode, since old files have no valid stamp. */
export async function openMrc(file: string): Promise<MrcFile> {
  const reader = await HeaderReader.open(file);
  const header = await reader.view(0, headerBytes);
  const littleEndian = header.getUint32(12, true) < 2 ** 16 && header.getUint8(212) !== 0x11;
  const integer = (at: number) => header.getInt32(at, littleEndian);
  const triple = (value: (byte: number) => number): Triple => [value(0), value(4), value(8)];
  const mode = integer(12);
  const hasUnsignedBytes = mode === 0 && integer(152) === imodStamp && (integer(156) & 1) === 0;
  const type = hasUnsignedBytes ? 'uint8' : sampleTypes[mode];
  if (type === undefined)
    throw new InputError(`${file} has MRC mode ${mode}, which is not read. Save it in mode 0, 1, 2, 6 or 12.`);
  if (integer(92) < 0) throw reader.damaged('its extended header has a negative length');
  const size = { columns: integer(0), rows: integer(4), count: integer(8) };
  const stored = contiguousStack(reader, headerBytes + integer(92), size, { type, littleEndian });
  const positive = (value: number) => (value > 0 && Number.isFinite(value) ? value : 0);
  return {
    ...stored,
    ...(mode === halfFloatMode && { read: async (image, rows) => (await stored.read(image, rows)).map(fromHalfFloat) }),
    spacing: triple((byte) => positive(header.getFloat32(40 + byte, littleEndian) / integer(28 + byte))),
    origin: triple((byte) => header.getFloat32(196 + byte, littleEndian)),
    axes: triple((byte) => integer(64 + byte)),
  };
}

/** The value of the 16 bits of an IEEE 754 half-precision number. */
function fromHalfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 0x1f, (bits & 0x3ff) / 1024];
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 0x1f) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}
