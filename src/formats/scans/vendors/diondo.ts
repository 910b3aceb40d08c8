import path from 'node:path';
import { limits } from '../../../model/limits';
import { type Folder, peekFolder } from '../../io/folder';
import { readXml } from '../../text/xml';
import type { Reading, ScanFormat } from '../format';
import { coneSetup, refusedTrajectory, unconfirmedDirection, unusedFields } from './conventions';
import { evenAngles, longestSeries, matchViews } from './views';

/** Diondo: one XML file, and a folder of 16-bit images with no header. */
export const diondoFormat: ScanFormat = {
  id: 'diondo',
  fileName: /\.xml$/i,
  content: /<Geometrie[\s>]/,
  ownsFolder: async (name, metadata) =>
    (await peekFolder(path.join(path.dirname(metadata), name))).files.some((file) => /\.raw$/i.test(file)),
  open: openDiondo,
};

async function openDiondo(metadata: string, folder: Folder): Promise<Reading> {
  const fields = await readXml(metadata);
  const kind = fields.text('ScanType|ScanMode|Trajectory') ?? '';
  if (/heli[xc]|spiral|lamino/i.test(kind)) throw refusedTrajectory(metadata, `the trajectory "${kind.slice(0, 40)}"`);
  const setup = coneSetup(
    metadata,
    fields.positive('Geometrie>SourceObjectDist'),
    fields.positive('Geometrie>SourceDetectorDist'),
    [fields.positive('Recon>ProjectionPixelSizeX'), fields.positive('Recon>ProjectionPixelSizeY')],
  );
  const count = fields.count('Recon>ProjectionCount', limits.views);
  const [columns, rows] = ['X', 'Y'].map((axis) => fields.count(`Recon>ProjectionDim${axis}`, limits.pixelsPerSide));
  const warnings = [
    unconfirmedDirection('Diondo'),
    `One turn in ${count} even steps is assumed.`,
    ...unusedFields(
      fields,
      ['ProjectionCenterOffsetX', 'ProjectionCenterOffsetY'],
      'The axis is found from the images.',
    ),
  ];
  const inside = await Promise.all(folder.folders.map((name) => peekFolder(path.join(folder.path, name))));
  const misfit = (files: readonly unknown[]) =>
    files.length === 0 ? Number.MAX_VALUE : Math.abs(files.length - count);
  const [files] = [folder, ...inside].map(longestSeries).sort((a, b) => misfit(a) - misfit(b));
  const views = await matchViews(
    { metadata, count, angles: evenAngles(count, -360 / count), size: { rows, columns } },
    files,
    warnings,
  );
  return { ...views, setup, defaults: { flipRows: true }, warnings };
}
