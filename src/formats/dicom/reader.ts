import path from 'node:path';
import { InputError } from '../../model/errors';
import type { Folder } from '../io/folder';
import { groupBy } from '../scans/series';
import type { StoredVolume } from '../volumes/stored-volume';
import { isDicom } from './elements';
import { type DicomImage, openDicomImage } from './image';
import { straighten } from './straighten';

/** Reads the series of a folder that `picked` belongs to, or else its longest. */
export async function readDicomSeries(folder: Folder, picked?: string): Promise<StoredVolume> {
  const images: DicomImage[] = [];
  let skipped = 0;
  for (const name of folder.files) {
    const file = path.join(folder.path, name);
    const image = (await isDicom(file)) ? await openDicomImage(file) : undefined;
    if (image) images.push(image);
    else if (/\.dcm$/i.test(name)) skipped++;
  }
  const all = groupBy(images, (image) => image.seriesKey).sort((a, b) => b.length - a.length);
  const series = all.find((one) => one.some(({ file }) => path.basename(file) === picked)) ?? all[0];
  if (!series) throw new InputError(`${folder.path} holds no DICOM slices. Choose the folder of one series.`);
  const { warnings, ...placed } = straighten(series);
  if (all.length > 1) {
    warnings.push(
      `${folder.path} holds ${all.length} series. The one with ${path.basename(series[0].file)} is read; pick a file of another to open that.`,
    );
  }
  if (skipped > 0) warnings.push(`${folder.path} has .dcm files that hold no slice (${skipped}). They are left out.`);
  return {
    ...placed,
    ...(series[0].isHounsfield && { quantity: 'Attenuation', valueUnit: 'HU' }),
    format: 'dicom',
    // Each image is rescaled by its own slope.
    scaling: { slope: 1, intercept: 0 },
    note: /^tomodesk=(\S+)/.exec(series[0].comments)?.[1],
    warnings,
  };
}
