import type { Volume } from '../../model/volume';
import { readBox } from './chunked-array';
import { chunkedArrayOf, levelSizes } from './layout';
import type { ResultRecord } from './metadata';

/** An OME-Zarr that Tomodesk wrote. */
export function openResult(folder: string, { header, finished }: ResultRecord): Volume {
  return {
    path: folder,
    format: 'zarr',
    header,
    levels: levelSizes(header.grid),
    warnings: finished ? [] : [`${folder} is not finished. Slices that have not been computed read as 0.`],
    read: (box, { level = 0, layer = 0 } = {}) => readBox(chunkedArrayOf(folder, header, level, layer), box),
  };
}
