import path from 'node:path';
import type { Pool } from '../compute/pool';
import { InputError } from '../model/errors';
import { exportFormat, type FormatId, formatIds } from '../model/export';
import { layerCount, type VolumeHeader, type VolumeWriter } from '../model/volume';
import { startDicomSeries } from './dicom/writer';
import { startHdf5Volume } from './hdf5/volume';
import { startMetaImageVolume } from './metaimage/volume';
import { startMrcVolume } from './mrc/volume';
import { startNiftiVolume } from './nifti/writer';
import { createNpyVolume, npyNoteFile } from './npy/volume';
import { startNrrdVolume } from './nrrd/writer';
import { startTiffStack, startTiffVolume } from './tiff/volume-writer';
import { startVgiVolume, vgiDataFile } from './vgi/volume';
import { type Coding, floats } from './volumes/coding';
import type { StartVolume } from './volumes/writing';
import { createZarrVolume } from './zarr/writer';

export type CreateVolume = (
  location: string,
  header: VolumeHeader,
  work: { pool: Pool; signal: AbortSignal },
) => Promise<VolumeWriter>;

const writers: Readonly<Record<FormatId, StartVolume>> = {
  tiff: startTiffVolume,
  'tiff-stack': startTiffStack,
  dicom: startDicomSeries,
  vgi: startVgiVolume,
  zarr: (folder, header, _coding, work) => createZarrVolume(folder, header, work),
  nrrd: startNrrdVolume,
  nifti: startNiftiVolume,
  metaimage: startMetaImageVolume,
  mrc: startMrcVolume,
  hdf5: startHdf5Volume,
  npy: createNpyVolume,
};

/** The format that was asked for, which the name's ending must not contradict, or else the one that the ending names. */
export function formatOf(location: string, asked?: FormatId): FormatId {
  const name = path.basename(location).toLowerCase();
  const named = formatIds.find((id) => exportFormat(id).endings.some((ending) => name.endsWith(ending)));
  const format = asked ?? named;
  if (format === undefined) {
    const endings = formatIds.flatMap((id) => exportFormat(id).endings).join(', ');
    throw new InputError(
      `${location} has no ending that names a format. Use ${endings}, or for a folder --format tiff-stack or dicom.`,
    );
  }
  const [ending] = exportFormat(format).endings;
  if (format === named || (ending === undefined && named === undefined)) return format;
  throw new InputError(
    `${location} is no name for the format ${format}. ${ending ? `End it in ${ending}.` : 'Name a folder.'}`,
  );
}

/** The files that are written beside `location`. */
export function companionsOf(location: string, format: FormatId, isQuantised: boolean): string[] {
  if (format === 'vgi') return [vgiDataFile(location)];
  return format === 'npy' && isQuantised ? [npyNoteFile(location)] : [];
}

export function checkLayers(format: FormatId, header: VolumeHeader): void {
  if (exportFormat(format).hasLayers || layerCount(header) === 1) return;
  throw new InputError(
    `The format ${format} holds one channel or frame, and this volume has ${layerCount(header)}. Use .zarr, .tif, .h5 or .npy, or export one with --layer.`,
  );
}

export function volumeWriterFor(location: string, asked?: FormatId, coding: Coding = floats): CreateVolume {
  const format = formatOf(location, asked);
  return async (target, header, work) => {
    checkLayers(format, header);
    return writers[format](target, header, coding, work);
  };
}
