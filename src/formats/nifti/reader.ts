import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { contiguousStack } from '../images/stack';
import { readBytes } from '../io/file';
import { GzipCursor, gzipStack } from '../io/gzip';
import { HeaderReader } from '../io/header-reader';
import type { SampleType } from '../io/samples';
import type { StoredVolume } from '../volumes/stored-volume';
import { at, axisSigns, headerBytes, typeCodes } from './fields';

/** By the low bits of `xyzt_units`. An unknown unit is mm by custom. */
const unitLengths = [1, 1e3, 1, 1e-3];

/** Reads NIfTI-1 in one file, plain or with gzip. */
export async function readNiftiVolume(file: string): Promise<StoredVolume> {
  const reader = await HeaderReader.open(file);
  const isPacked = (await reader.view(0, 2)).getUint16(0) === 0x1f8b;
  const startOf = async (length: number) =>
    Buffer.from(await (isPacked ? new GzipCursor(file, 0).take(length) : readBytes(file, 0, length)));
  const bytes = await startOf(headerBytes);
  if (bytes.toString('latin1', at.magic, at.magic + 3) !== 'n+1') {
    throw new InputError(`${file} is not NIfTI-1 in one file. Save it so; NIfTI-2 and Analyze are not read.`);
  }
  const littleEndian = bytes.readInt32LE(0) === headerBytes;
  const short = (position: number) => (littleEndian ? bytes.readInt16LE(position) : bytes.readInt16BE(position));
  const real = (position: number) => (littleEndian ? bytes.readFloatLE(position) : bytes.readFloatBE(position));
  const type = (Object.keys(typeCodes) as SampleType[]).find((name) => typeCodes[name] === short(at.datatype));
  if (!type) throw new InputError(`${file} has data type ${short(at.datatype)}. Save it as integers or floats.`);
  const lengths = [1, 2, 3, 4, 5, 6, 7].map((axis) => (axis <= short(at.dim) ? short(at.dim + 2 * axis) : 1));
  const frames = lengths.slice(3).reduce((product, length) => product * length);
  const size = { columns: lengths[0], rows: lengths[1], count: lengths[2] * frames };
  const offset = real(at.dataOffset);
  if (!Number.isInteger(offset) || offset < headerBytes || offset > limits.metadataBytes) {
    throw reader.damaged(`its values start at byte ${offset}`);
  }
  const encoding = { type, littleEndian };
  const slices = isPacked
    ? gzipStack(reader, { offset: 0, skipped: offset }, size, encoding)
    : contiguousStack(reader, offset, size, encoding);

  const unit = unitLengths[bytes[at.units] & 7] ?? 1;
  const reals = (position: number, length: number) => Array.from({ length }, (_, i) => real(position + 4 * i));
  const toOurs = (vector: number[]) => vector.map((part, axis) => part * unit * axisSigns[axis]);
  const columns = (short(at.sformCode) > 0 ? sform(reals) : short(at.qformCode) > 0 ? qform(reals) : undefined)?.map(
    toOurs,
  );
  const steps = columns?.slice(0, 3);
  const [slope, intercept] = reals(at.slope, 2);
  return {
    format: 'nifti',
    slices,
    type,
    frames,
    spacing:
      steps?.map((step) => Math.hypot(...step)) ?? reals(at.pixdim + 4, 3).map((step) => Math.abs(step || 1) * unit),
    directions: steps,
    origin: columns?.[3],
    scaling: slope ? { slope, intercept: intercept || 0 } : { slope: 1, intercept: 0 },
    note: /tomodesk=([!-~]+)/.exec((await startOf(offset)).toString('latin1', headerBytes))?.[1],
  };
}

type Reals = (position: number, length: number) => number[];

/** The steps along the three axes, and the origin. */
function sform(reals: Reals): number[][] {
  const rows = reals(at.sformRows, 12);
  return [0, 1, 2, 3].map((column) => [0, 4, 8].map((row) => rows[row + column]));
}

/** Like `sform`, from a quaternion. A negative `pixdim[0]` reverses the third axis. */
function qform(reals: Reals): number[][] {
  const [b, c, d] = reals(at.quaternion, 3);
  const rest = 1 - b * b - c * c - d * d;
  // At a half turn, the root would magnify the rounding of the other three.
  const a = rest < 1e-7 ? 0 : Math.sqrt(rest);
  const [hand, dx, dy, dz] = reals(at.pixdim, 4).map((value) => value || 1);
  return [
    [a * a + b * b - c * c - d * d, 2 * (b * c + a * d), 2 * (b * d - a * c)].map((part) => part * dx),
    [2 * (b * c - a * d), a * a + c * c - b * b - d * d, 2 * (c * d + a * b)].map((part) => part * dy),
    [2 * (b * d + a * c), 2 * (c * d - a * b), a * a + d * d - b * b - c * c].map(
      (part) => part * dz * Math.sign(hand),
    ),
    reals(at.qformOffset, 3),
  ];
}
