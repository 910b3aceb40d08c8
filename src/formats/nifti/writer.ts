import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { InputError } from '../../model/errors';
import { sizeOf } from '../../model/grid';
import { layerCount, type VolumeHeader } from '../../model/volume';
import { bytesOf } from '../io/file';
import { bytesPerSample } from '../io/samples';
import type { Coding } from '../volumes/coding';
import { encodeNote } from '../volumes/note';
import { placementOf, placementUnit } from '../volumes/placement';
import { type StartVolume, startFlatFile } from '../volumes/writing';
import { at, axisSigns, headerBytes, millimetreCode, typeCodes } from './fields';

const longestAxis = 32_767;
const [scannerSpace, commentExtension] = [1, 6];

/** A gzip file may be a run of members, so each piece is packed by itself. Noise gains little from a higher level. */
const pack = (bytes: Uint8Array) => promisify(gzip)(bytes, { level: 1 });

export const startNiftiVolume: StartVolume = (file, header, coding) =>
  startFlatFile(file, encodeHeader(header, coding), coding, /\.gz$/i.test(file) ? pack : undefined);

function encodeHeader(header: VolumeHeader, coding: Coding): Buffer {
  const lengths = [...sizeOf(header.grid), layerCount(header)];
  if (Math.max(...lengths) > longestAxis) {
    throw new InputError(`NIfTI holds at most ${longestAxis} voxels along an axis. Crop or bin it, or use NRRD.`);
  }
  const note = `tomodesk=${encodeNote(header, coding)}`;
  const extensionBytes = 16 * Math.ceil((note.length + 9) / 16);
  const bytes = Buffer.alloc(at.extension + extensionBytes);
  const { origin, spacing, directions } = placementOf(header);
  const rows = axisSigns.flatMap((sign, row) =>
    [...directions.map((direction, axis) => direction[row] * spacing[axis]), origin[row]].map((part) => sign * part),
  );
  bytes.writeInt32LE(headerBytes, 0);
  bytes.set(bytesOf(Int16Array.of(lengths[3] > 1 ? 4 : 3, ...lengths, 1, 1, 1)), at.dim);
  bytes.set(bytesOf(Int16Array.of(typeCodes[coding.type], 8 * bytesPerSample(coding.type))), at.datatype);
  bytes.set(bytesOf(Float32Array.of(1, ...spacing, 1, 1, 1, 1)), at.pixdim);
  bytes.set(bytesOf(Float32Array.of(bytes.length, coding.slope, coding.intercept)), at.dataOffset);
  bytes[at.units] = placementUnit(header) === 'mm' ? millimetreCode : 0;
  bytes.writeInt16LE(scannerSpace, at.sformCode);
  bytes.set(bytesOf(Float32Array.from(rows)), at.sformRows);
  bytes.write('n+1', at.magic);
  bytes[at.hasExtension] = 1;
  bytes.set(bytesOf(Int32Array.of(extensionBytes, commentExtension)), at.extension);
  bytes.write(note, at.extension + 8);
  return bytes;
}
