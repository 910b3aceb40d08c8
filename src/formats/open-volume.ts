import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { InputError } from '../model/errors';
import type { Volume } from '../model/volume';
import { isDicom } from './dicom/elements';
import { readDicomSeries } from './dicom/reader';
import { readHdf5Volume } from './hdf5/volume';
import { exists } from './io/file';
import { findFile, listFolder, stemOf } from './io/folder';
import { readMetaImageVolume } from './metaimage/volume';
import { readMrcVolume } from './mrc/volume';
import { readNiftiVolume } from './nifti/reader';
import { readNpyVolume } from './npy/volume';
import { readNrrdVolume } from './nrrd/reader';
import { readTiffStack, readTiffVolume, sliceSeriesIn } from './tiff/volume-reader';
import { readVgiVolume } from './vgi/volume';
import { type StoredVolume, volumeFrom } from './volumes/stored-volume';
import { readForeignZarr } from './zarr/foreign';
import { readResultRecord } from './zarr/metadata';
import { openResult } from './zarr/reader';

const readers: readonly (readonly [RegExp, (file: string) => Promise<StoredVolume>])[] = [
  [/\.(tiff?|btf|png)$/i, readTiffVolume],
  [/\.npy$/i, readNpyVolume],
  [/\.(nrrd|nhdr)$/i, readNrrdVolume],
  [/\.nii(\.gz)?$/i, readNiftiVolume],
  [/\.mh[ad]$/i, readMetaImageVolume],
  [/\.(mrc|rec|map)$/i, readMrcVolume],
  [/\.(h5|hdf5?|nxs?)$/i, readHdf5Volume],
  [/\.vgi$/i, readVgiVolume],
];
/** The files that hold a volume and nothing else, so that a folder with one of them means that volume. */
const volumeFile = /\.(nrrd|nhdr|nii|nii\.gz|mh[ad]|vgi)$/i;
const zarrFiles = ['.zattrs', '.zarray', '.zgroup', 'zarr.json'];

/** A worker opens the volume for each of its tasks, and a series or a compressed file is slow to open. */
let lastOpened: { key: string; volume: Volume } | undefined;

/** Opens a volume without reading its values, from its folder or any one of its files. */
export async function openVolume(location: string): Promise<Volume> {
  const entry = await stat(location);
  if (zarrFiles.includes(path.basename(location))) return openVolume(path.dirname(location));
  const record = (await exists(path.join(location, '.zattrs'))) ? await readResultRecord(location) : undefined;
  if (record) return openResult(location, record);
  const key = [location, entry.ino, entry.size, entry.ctimeMs].join();
  if (lastOpened?.key === key) return lastOpened.volume;
  const volume = volumeFrom(location, await recognise(location, entry));
  if (!isMainThread) lastOpened = { key, volume };
  return volume;
}

async function recognise(location: string, entry: Stats): Promise<StoredVolume> {
  const stored = await (entry.isDirectory() ? readFolder(location) : readFile(location));
  if (stored) return stored;
  throw new InputError(
    `${location} is not a volume that Tomodesk knows. It reads OME-Zarr, TIFF, DICOM, NRRD, NIfTI, MetaImage, MRC, HDF5, VGI and .npy.`,
  );
}

async function readFile(file: string): Promise<StoredVolume | undefined> {
  const read = readers.find(([ending]) => ending.test(file))?.[1];
  if (read) return read(file);
  const folder = await listFolder(path.dirname(file));
  if (await isDicom(file)) return readDicomSeries(folder, path.basename(file));
  const header = ['.vgi', '.nhdr', '.mhd'].map((ending) => findFile(folder, stemOf(file) + ending)).find(Boolean);
  return header ? readFile(header) : undefined;
}

async function readFolder(location: string): Promise<StoredVolume | undefined> {
  for (const name of zarrFiles) if (await exists(path.join(location, name))) return readForeignZarr(location);
  const folder = await listFolder(location);
  const [series] = sliceSeriesIn(folder);
  if (series?.files.length > 1) return readTiffStack(series);
  const volumes = folder.files.filter((name) => volumeFile.test(name));
  if (volumes.length > 1)
    throw new InputError(`${location} holds ${volumes.length} volumes. Choose one, such as ${volumes[0]}.`);
  if (volumes.length === 1) return readFile(path.join(location, volumes[0]));
  for (const name of folder.files) if (await isDicom(path.join(location, name))) return readDicomSeries(folder);
  return series && folder.files.length === 1 ? readTiffVolume(series.files[0].path) : undefined;
}
