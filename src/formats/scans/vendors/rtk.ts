import { InputError } from '../../../model/errors';
import type { Triple } from '../../../model/grid';
import { limits } from '../../../model/limits';
import { imageKindOf } from '../../images/open-image';
import type { Folder } from '../../io/folder';
import { type MetaImageFile, openMetaImage } from '../../metaimage/metaimage-file';
import type { Fields } from '../../text/fields';
import { readXml } from '../../text/xml';
import { ChoiceNeeded, listed, type Picked, type Reading, type ScanFormat } from '../format';
import { seriesChoice } from '../image-folder';
import { findSeries, type Series } from '../series';
import { refusedTrajectory, unconfirmed } from './conventions';
import { fitTrajectory, fromAxisY, type Pose } from './trajectory';
import { matchViews } from './views';

const root = 'RTKThreeDCircularGeometry';

/** The Reconstruction Toolkit's geometry XML, beside its projections as one MetaImage stack or a series of them. */
export const rtkFormat: ScanFormat = { id: 'rtk', fileName: /\.xml$/i, content: new RegExp(`<${root}`), open: openRtk };

async function openRtk(metadata: string, folder: Folder, picked: Picked): Promise<Reading> {
  const fields = await readXml(metadata);
  const sections = fields.sections(root, 'Projection');
  if (sections.length === 0 || sections.length > limits.views)
    throw new InputError(`${metadata} lists ${sections.length} views. Write it again.`);
  const { series, images } = await findProjections(metadata, folder, sections.length, picked);
  const constants = new Map<string, number | undefined>();
  const valuesOf = (view: Fields) => (key: string) => {
    if (!constants.has(key)) constants.set(key, fields.ownNumber(root, key));
    return view.optionalNumber(key) ?? constants.get(key) ?? 0;
  };
  const warnings = [unconfirmed("RTK's geometry", 'Check the result on a known part.')];
  const { setup, angles, shifts, orientation } = fitTrajectory(
    metadata,
    sections.map((view) => poseOf(valuesOf(view), images)),
    warnings,
  );
  const [toDetector, radius] = ['SourceToDetectorDistance', 'RadiusCylindricalDetector'].map(valuesOf(sections[0]));
  if (radius !== 0 && Math.abs(radius / toDetector - 1) > 1e-3)
    throw refusedTrajectory(metadata, 'a curved detector that is not centred on the source');
  const { sourceToAxis, sourceToDetector, ...parallel } = setup;
  const promised = { metadata, count: angles.length, angles, shifts };
  return {
    ...(series.files.length === 1
      ? { projections: images, angles, shifts }
      : await matchViews(promised, series.files, warnings)),
    setup: {
      ...(toDetector === 0 ? { ...parallel, beam: 'parallel' } : setup),
      detector: radius === 0 ? 'flat' : 'curved',
      values: images.type.startsWith('float') ? 'lineIntegrals' : 'counts',
    },
    defaults: orientation,
    warnings,
  };
}

/** The geometry does not name its images. They are the MetaImages of the folder that have as many views. */
async function findProjections(metadata: string, folder: Folder, views: number, { file, source }: Picked) {
  const fitting: { series: Series; images: MetaImageFile }[] = [];
  const faults: unknown[] = [];
  for (const series of findSeries(folder).filter(({ pattern }) => imageKindOf(pattern) === 'metaimage')) {
    const images = await openMetaImage(series.files[0].path).catch((error: unknown) => void faults.push(error));
    if (images?.count === 1 && series.files.length > 1) fitting.push({ series, images });
    else if (images?.count === views) fitting.push({ series: { ...series, files: series.files.slice(0, 1) }, images });
  }
  if (fitting.length === 0)
    throw (
      faults[0] ??
      new InputError(
        `No MetaImage beside ${metadata} has its ${views} views. Copy the projections there, as .mha or .mhd.`,
      )
    );
  const wanted = source.choices?.projections ?? file;
  const named = fitting.filter(({ series }) => /proj/i.test(series.pattern));
  const found =
    fitting.find(({ series }) => series.files.some((one) => wanted !== undefined && one.path.endsWith(wanted))) ??
    [fitting, named].find((some) => some.length === 1)?.[0];
  if (found) return found;
  const all = fitting.map(({ series }) => series);
  throw new ChoiceNeeded(
    `${listed(all.map(({ pattern }) => pattern))} all fit ${metadata}. Pick the one with the projections.`,
    [seriesChoice('projections', 'Projections', all, folder.path)],
  );
}

/** RTK turns the source and the detector together: about z (in plane), then x (out of plane), then y (the gantry). */
function poseOf(value: (key: string) => number, { origin, spacing, directions, columns, rows }: MetaImageFile): Pose {
  const place = (point: number[]): Triple => {
    const turned = [...point];
    for (const [key, from, to] of [
      ['InPlaneAngle', 0, 1],
      ['OutOfPlaneAngle', 1, 2],
      ['GantryAngle', 2, 0],
    ] as const) {
      const angle = (value(key) * Math.PI) / 180;
      const [a, b] = [turned[from], turned[to]];
      turned[from] = a * Math.cos(angle) - b * Math.sin(angle);
      turned[to] = a * Math.sin(angle) + b * Math.cos(angle);
    }
    return fromAxisY(turned);
  };
  const [column, row] = [0, 1].map((axis) => [0, 1].map((part) => (directions[axis]?.[part] ?? 0) * spacing[axis]));
  const middle = ['X', 'Y'].map(
    (name, part) =>
      value(`ProjectionOffset${name}`) + origin[part] + (column[part] * (columns - 1) + row[part] * (rows - 1)) / 2,
  );
  // A parallel beam has no distances, and any will do to give its direction.
  const isParallel = value('SourceToDetectorDistance') === 0;
  const [toAxis, toDetector] = isParallel
    ? [1, 2]
    : [value('SourceToIsocenterDistance'), value('SourceToDetectorDistance')];
  return {
    source: place(isParallel ? [0, 0, toAxis] : [value('SourceOffsetX'), value('SourceOffsetY'), toAxis]),
    middle: place([...middle, toAxis - toDetector]),
    columnStep: place([...column, 0]),
    rowStep: place([...row, 0]),
  };
}
