import {
  bench,
  corrected,
  counts,
  darkFrame,
  flatFrame,
  forViews,
  lineIntegrals,
  numbered,
  rawCounts,
  rolled,
  tiff,
  voxel,
  wobble,
} from './bench';
import { encodeMetaImage, ini, xml } from './containers';
import { bytesOf } from './tiff';

// The exports that are known only from other programs' readers.
const { toAxis, toDetector, pixel, columns, rows, views, step } = bench;

export function tescan({ older = false } = {}) {
  const common = { SOD: toAxis, SDD: toDetector, 'total projections': views };
  const newer = {
    'Binned pixelsize (mm)': pixel,
    Columns: columns,
    Rows: rows,
    'CT start angle': '"30.0"',
    'CT stop angle': 390,
    basename: 'scan_',
  };
  const old = {
    'pixel size': pixel / 2,
    'binning value': 2,
    'Voxel size': 1000 * voxel,
    'start angle': 30,
    'last angle': 390,
  };
  return {
    [`${older ? 'data' : 'Acquisition'} settings XRE.txt`]: ini({
      'CT-parameters IN': { ...common, ...(older ? old : newer) },
    }),
    ...numbered(
      'scan_######.tif',
      0,
      forViews((view) => tiff(rawCounts(lineIntegrals(-30 - step * view))), views + 1),
    ),
    ...numbered('io######.tif', 0, [tiff(flatFrame()), tiff(flatFrame())]),
    'di000000.tif': tiff(darkFrame()),
  };
}

/** The panel lies on its side: flipped left to right and then turned clockwise, an image stands upright. */
export function northStar() {
  const place = (right, down) => [-down + 2, -right + 1.5];
  const [firstU, firstV] = [2 - ((rows - 1) * pixel) / 2, 1.5 + ((columns - 1) * pixel) / 2];
  const section = (name, keys) =>
    `<${name}>\n${Object.entries(keys)
      .map(([key, value]) => `  <${key}>${value}\n`)
      .join('')}</${name}>\n`;
  const project = [
    section('Detector', { 'width pixels': columns, 'height pixels': rows, name: '' }),
    section('Correction', { rotate: 90, flipH: 'True', flipV: 'False' }),
    section('Object Radiograph', { pitch: `${pixel} ${pixel}`, number: views, angleStep: step }),
    section('Processed', { clockwise: 'False' }),
    section('Result', {
      source: `0 0 ${toAxis}`,
      reference: `${firstU} ${firstV} ${toAxis - toDetector}`,
      normal: '0 0 -1',
      horizontal: '1 0 0',
      axis: '0 -1 0',
    }),
  ];
  return {
    'part.nsipro': `<NSI Project>\n${project.join('')}</NSI Project>`,
    ...numbered(
      'Radiographs-part/part ####.tif',
      0,
      forViews((view) => tiff(rawCounts(lineIntegrals(-step * view, (right, down) => place(-right, down))))),
    ),
    'Corrections/gain0.tif': tiff(flatFrame()),
    'Corrections/offset.tif': tiff(darkFrame()),
  };
}

export const diondo = () => ({
  'part.xml': xml({
    Scan: {
      Geometrie: { SourceObjectDist: toAxis, SourceDetectorDist: toDetector },
      Recon: {
        ProjectionCount: views,
        ProjectionDimX: columns,
        ProjectionDimY: rows,
        ProjectionPixelSizeX: pixel,
        ProjectionPixelSizeY: pixel,
      },
    },
  }),
  ...numbered(
    'part_Projections/part_####.raw',
    1,
    forViews((view) => bytesOf(counts(lineIntegrals(-step * view))), views + 1),
  ),
});

export function yxlon({ trajectory = 'CircleTrajectory' } = {}) {
  const path = {
    NumberOfProjections: views,
    StartAngle: 20,
    Rotation: 360,
    PixelPitch: pixel,
    Fod: toAxis / pixel,
    Fdd: toDetector / pixel,
  };
  const parameters = {
    ProjectionSize: { Width: columns, Height: rows },
    PixelSize: { Width: pixel, Height: pixel },
    [`ScanTrajectory xsi:type="${trajectory}"`]: path,
  };
  return {
    'ScanParameter.xml': xml({ ScanParameter: { ConeBeamScanParameter: parameters } }),
    ...numbered(
      'Projections/####.tif',
      0,
      forViews((view) => corrected(20 - step * view)),
    ),
  };
}

export function yxlonText() {
  const keys = {
    'FOD [mm]': toAxis,
    'FDD [mm]': toDetector,
    '2D-Pixel Size [mm]': pixel / 2,
    Pixelbinning: 2,
    'CT: Number of Projections': views,
    'Number of Detector Elements ': columns,
  };
  const image = (view) =>
    bytesOf(counts(lineIntegrals(-step * view, (right, down) => [right, down], { rows: columns })));
  return {
    'part.txt': Object.entries(keys)
      .map(([key, value]) => `${value}\t\t${key}`)
      .join('\r\n'),
    ...numbered('Projektionen/p###.raw', 0, forViews(image)),
  };
}

/** The image's origin, a constant offset and one for each view all move the detector. */
export function rtk({ keys = {} } = {}) {
  const place = (view) => (right, down) => rolled([right + 1 + wobble(view)[0], down - 2 + 0.5], 3);
  const projections = forViews((view) =>
    xml({ Projection: { GantryAngle: (200 + step * view) % 360, ProjectionOffsetX: wobble(view)[0] } }),
  );
  const constants = xml({
    SourceToIsocenterDistance: toAxis,
    SourceToDetectorDistance: toDetector,
    ProjectionOffsetY: 0.5,
    InPlaneAngle: 3,
    ...keys,
  });
  const header = {
    ElementSpacing: `${pixel} ${pixel} 1`,
    Offset: `${1 - ((columns - 1) * pixel) / 2} ${-2 - ((rows - 1) * pixel) / 2} 0`,
  };
  return {
    'geometry.xml': `<?xml version="1.0"?>\n<!DOCTYPE RTKGEOMETRY>\n<RTKThreeDCircularGeometry version="3">${constants}${projections.join('')}</RTKThreeDCircularGeometry>`,
    'projections.mha': encodeMetaImage(
      forViews((view) => lineIntegrals(200 + step * view, place(view))),
      columns,
      header,
    ),
  };
}
