import { InputError } from '../../model/errors';
import { indicesOf, wholeRange } from '../../model/range';
import type { ProjectionScan } from '../../model/scan';
import { centreOf, fanAngle, type Geometry, radians, withAxis } from '../geometry';
import type { PipelineSettings } from '../settings';
import type { XraySetup } from '../setup';

const widestHalfFan = radians(75);

/** The image that each view is, from `FIRST:END:STEP`. */
export function selectImages(scan: ProjectionScan, views = '::'): number[] {
  const { count } = scan.projections;
  const [first, end, step] = views.split(':').map((part) => (part === '' ? undefined : Number(part)));
  const images = indicesOf(wholeRange(Math.min(end ?? count, count))).filter(
    (image) => image >= (first ?? 0) && (image - (first ?? 0)) % (step ?? 1) === 0,
  );
  if (images.length > 0) return images;
  throw new InputError(
    `views=${views} leaves none of the ${count} views of ${scan.source.path}. Choose within 0:${count}.`,
  );
}

/** The geometry of the chosen views as the scan and the recipe state it, after turning and before binning. */
export function statedGeometry(
  scan: ProjectionScan,
  setup: XraySetup,
  settings: PipelineSettings,
  images: readonly number[],
): Geometry {
  const { rows, columns } = scan.projections;
  const { shifts } = scan;
  const angles = anglesOf(scan, settings);
  const nodes = nodesOf(setup);
  const width = settings.transpose ? rows : columns;
  const meanPixel = nodes && (2 * nodes.radius) / width;
  const stated: Geometry = {
    source: sourceOf(setup),
    curved: setup.detector === 'curved',
    ...(nodes && { nodes }),
    columns: width,
    rows: settings.transpose ? columns : rows,
    pixel: meanPixel ? [meanPixel, setup.pixel?.[1] ?? meanPixel] : (setup.pixel ?? [1, 1]),
    offset: setup.offset,
    roll: radians(setup.roll),
    angles: images.map((image) => radians(settings.reverse ? -angles[image] : angles[image])),
    shifts: shifts && images.map((image) => shifts[image]),
    pitch: setup.pitch,
    startZ: setup.startZ,
  };
  const roll = typeof settings.roll === 'number' ? radians(settings.roll) : stated.roll;
  const centre = typeof settings.centre === 'number' ? settings.centre : centreOf({ ...stated, roll });
  const geometry = typeof settings.centre === 'number' ? withAxis(stated, centre, roll) : { ...stated, roll };
  if (settings.centre !== 'auto') checkCentre(centre, geometry);
  checkDetector(geometry, scan);
  return geometry;
}

/** A step, or a list for the whole series, follows the places of the images, so that a missing one moves no other. */
function givenAngles(
  { projections, places }: ProjectionScan,
  angles: NonNullable<PipelineSettings['angles']>,
): number[] {
  const taken = places ?? Array.from({ length: projections.count }, (_, image) => image);
  if (!Array.isArray(angles)) return taken.map((place) => angles.first + place * angles.step);
  return angles.length === taken[taken.length - 1] + 1 ? taken.map((place) => angles[place]) : angles;
}

function anglesOf(scan: ProjectionScan, { angles }: PipelineSettings): readonly number[] {
  const { count } = scan.projections;
  const list = angles === undefined ? scan.angles : givenAngles(scan, angles);
  if (list === undefined) {
    const example = `{"first":0,"step":${Number((360 / count).toPrecision(6))}}`;
    throw new InputError(
      `${scan.source.path} does not give its angles. Set angles: for its ${count} views over a full turn, angles=${example}.`,
    );
  }
  if (list.length !== count) {
    throw new InputError(
      `There are ${list.length} angles for the ${count} images of ${scan.source.path}. Give one for each image.`,
    );
  }
  const bad = list.findIndex((angle) => !Number.isFinite(angle));
  if (bad >= 0)
    throw new InputError(
      `The angle of image ${bad} of ${scan.source.path} is not a number. Correct it, or set angles.`,
    );
  if (count > 1 && list.every((angle) => angle === list[0])) {
    throw new InputError(`All ${count} images of ${scan.source.path} have the angle ${list[0]}°. Set angles.`);
  }
  return list;
}

function nodesOf({ nodes, radius, beam }: XraySetup): Geometry['nodes'] {
  if (nodes === undefined && radius === undefined) return undefined;
  if (nodes && radius && beam === 'parallel') return { type: nodes === 'chebyshev1' ? 1 : 2, radius };
  throw new InputError('setup.nodes and setup.radius go together, and with a parallel beam. Give both, or neither.');
}

type Beam = Pick<XraySetup, 'beam' | 'detector' | 'sourceToAxis' | 'sourceToDetector' | 'pixel'>;

export function sourceOf({ beam, detector, sourceToAxis, sourceToDetector, pixel }: Beam): Geometry['source'] {
  if (beam === 'parallel') {
    if (detector === 'curved')
      throw new InputError('A curved detector needs a fan or cone beam. Set setup.beam, or setup.detector=flat.');
    return undefined;
  }
  if (sourceToAxis === undefined || sourceToDetector === undefined || pixel === undefined) {
    throw new InputError(`A ${beam} beam needs setup.sourceToAxis, setup.sourceToDetector and setup.pixel, all in mm.`);
  }
  if (sourceToDetector < sourceToAxis) {
    throw new InputError(
      `setup.sourceToDetector (${sourceToDetector}) is less than setup.sourceToAxis (${sourceToAxis}). Both are measured from the source.`,
    );
  }
  return { toAxis: sourceToAxis, toDetector: sourceToDetector };
}

function checkCentre(centre: number, { columns }: Geometry): void {
  if (centre >= -0.5 && centre <= columns - 0.5) return;
  throw new InputError(
    `The rotation axis would lie at column ${centre.toFixed(1)}, beside the detector's columns 0 to ${columns - 1}. Check centre and setup.offset, or set centre=auto.`,
  );
}

function checkDetector(geometry: Geometry, scan: ProjectionScan): void {
  const { offset, columns, pixel, shifts = [] } = geometry;
  const width = columns * pixel[0];
  if (columns < 4)
    throw new InputError(`The views of ${scan.source.path} have only ${columns} columns. Check transpose.`);
  if (fanAngle(geometry, Math.abs(offset[0]) + width / 2) > widestHalfFan) {
    throw new InputError(
      'The fan would be wider than 150°. Check that setup.pixel and setup.sourceToDetector are both in mm.',
    );
  }
  const largestShift = Math.max(width, geometry.rows * pixel[1]);
  if (shifts.some((shift) => !(Math.hypot(...(shift ?? [Number.NaN])) <= largestShift))) {
    throw new InputError(
      `The shifts of ${scan.source.path} are missing for some views, or larger than the detector. They are in mm.`,
    );
  }
}
