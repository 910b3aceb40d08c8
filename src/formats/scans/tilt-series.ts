import path from 'node:path';
import { InputError } from '../../model/errors';
import { sinogramViews } from '../images/stack';
import { type Folder, findFile, stemOf } from '../io/folder';
import { openMrc } from '../mrc/mrc-file';
import { readAngles } from '../text/angle-file';
import type { Reading, ScanFormat } from './format';
import { unconfirmed } from './vendors/conventions';

/** An electron or X-ray microscope's tilt series: an MRC stack, with its angles in a `.tlt` file of the same name. */
export const tiltSeriesFormat: ScanFormat = {
  id: 'mrc',
  fileName: /\.(mrcs?|st|ali)$/i,
  isContainer: true,
  open: openTiltSeries,
};

const millimetresPerAngstrom = 1e-7;

async function openTiltSeries(file: string, folder: Folder): Promise<Reading> {
  const images = await openMrc(file);
  const projections = images.count === 1 ? sinogramViews(images) : images;
  const stems = [stemOf(file), stemOf(file).replace(/_(ali|preali|st)$/i, '')];
  const angleFile = stems
    .flatMap((stem) => [`${stem}.tlt`, `${stem}.rawtlt`].map((name) => findFile(folder, name)))
    .find(Boolean);
  const angles = angleFile === undefined ? undefined : await readAngles(angleFile, 'degrees');
  if (angles && angles.degrees.length !== projections.count) {
    throw new InputError(
      `${angleFile} has ${angles.degrees.length} angles, but ${path.basename(file)} has ${projections.count} images. Correct it.`,
    );
  }
  // A spacing of exactly 1 Å is what programs write when they know none.
  const [width, height] = images.spacing;
  const hasPixel = width > 0 && height > 0 && width !== 1;
  return {
    projections,
    angles: angles?.degrees,
    setup: {
      beam: 'parallel',
      ...(hasPixel && { pixel: [width * millimetresPerAngstrom, height * millimetresPerAngstrom] }),
    },
    defaults: {},
    warnings: [
      ...(angles?.warnings ?? [`There is no ${stemOf(file)}.tlt beside the images.`]),
      unconfirmed(
        'The handedness of MRC tilt series',
        'The images must be aligned, with the tilt axis upright; if it lies across, set transpose=true.',
      ),
    ],
  };
}
