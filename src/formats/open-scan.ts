import { stat } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../model/errors';
import type { Scan, ScanSource } from '../model/scan';
import { exists } from './io/file';
import { openScanFolder } from './scan-folder';

/** Recognises an export from its folder or from any one of its files, and opens it without reading its images. */
export async function openScan(source: ScanSource): Promise<Scan> {
  const folder = (await stat(source.path)).isDirectory() ? source.path : path.dirname(source.path);
  if (await exists(path.join(folder, 'scan.json'))) return openScanFolder(folder, source);
  throw new InputError(`${source.path} is not a scan that Tomodesk knows. See docs/formats.md.`);
}
