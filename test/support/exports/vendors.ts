import {
  bench,
  corrected,
  flatFrame,
  forViews,
  lineIntegrals,
  numbered,
  pointAt,
  rawCounts,
  rolled,
  tiff,
  uneven,
  voxel,
  wobble,
} from './bench';
import { encodeCompoundFile, ini } from './containers';

export * from './described-vendors';

// Each function gives the files of one export of the bench's balls, in that vendor's own conventions.
const { toAxis, toDetector, pixel, columns, rows, views, step, air } = bench;

export function nikon({ keys = {}, offset = 0, roll = 0, angleFile = '', folder = '' } = {}) {
  const angleOf = angleFile ? uneven : (view) => step * view;
  const place = (right, down) =>
    rolled([-right, -down], roll).map((length, axis) => length + (axis === 0 ? offset : 0));
  const rowsOf = (row) => forViews(row, views + 1).join('\r\n');
  const angleFiles = {
    'pièce 1.ang': `Proj\tAngle(deg)\r\n${rowsOf((view) => `${view + 1}:\t${(-uneven(view)).toFixed(3)}`)}`,
    '_ctdata.txt': `Projections\tFrames\tExposure(ms)\r\n${views}\t1\t354.00\r\nProjection\tAngle(deg)\tTime(s)\r\n${rowsOf((view) => `${view + 1}\t${uneven(view).toFixed(4)}\t  3.25`)}`,
  };
  return {
    'pièce 1.xtekct': ini({
      XTekCT: {
        ...{
          Name: 'pièce 1',
          InputFolderName: folder,
          SrcToObject: toAxis,
          SrcToDetector: toDetector,
          VoxelSizeX: voxel,
        },
        ...{ DetectorPixelsX: columns, DetectorPixelsY: rows, DetectorPixelSizeX: pixel, DetectorPixelSizeY: pixel },
        ...{ Projections: views, InitialAngle: 35.5, AngularStep: step, WhiteLevel: `${air}.0`, ...keys },
      },
    }),
    ...(angleFile && { [angleFile]: angleFiles[angleFile] }),
    ...numbered(
      `${folder && `${folder}/`}pièce 1_####.tif`,
      1,
      forViews((view) => corrected(35.5 + angleOf(view), place), views + 1),
    ),
  };
}

/** A short scan, with the central ray off the middle row. Each of `positions` is a part of a stack. */
export function bruker({ direction = 'CC', drift = false, positions = [45], keys = {} } = {}) {
  const [count, line] = [54, 25];
  const files = positions.map((position, part) => {
    const prefix = positions.length > 1 ? `Zahn01~0${part}` : 'Zahn01';
    const image = (view) => {
      const [moveRight, moveDown] = drift ? wobble(view) : [0, 0];
      const place = (right, down) => [
        right + moveRight * pixel,
        -down - moveDown * pixel + ((rows - 1) / 2 - line) * pixel,
      ];
      return corrected((direction === 'CW' ? 4 : -4) * view, place, { height: positions[0] - position });
    };
    const log = ini({
      System: { Scanner: 'SkyScan1272', 'Camera Pixel Size (um)': `  ${(1000 * pixel) / 2}.0` },
      Acquisition: {
        ...{
          'Filename Prefix': prefix,
          'Filename Index Length': 4,
          'Number Of Files': `  ${count}`,
          'Camera binning': '2x2',
        },
        ...{
          'Number Of Rows': rows,
          'Number Of Columns': columns,
          'Optical Axis (line)': line,
          'Reference Intensity': air,
        },
        ...{
          'Object to Source (mm)': toAxis.toFixed(3),
          'Camera to Source (mm)': toDetector.toFixed(3),
          'Image Pixel Size (um)': 1000 * voxel,
        },
        ...{
          'Rotation Step (deg)': '4.000',
          'Rotation Direction': direction,
          'Scanning position': `${position.toFixed(3)} mm`,
          ...keys,
        },
      },
      'File name convention': { 'Filename Prefix': 'Zahn01_rec', 'Filename Index Length': 8 },
    });
    const table = `Format,  CSV\nProperty of the curves, 2 ${count} 1.0 1.0\nCURVE, Y1, Y2\n${forViews((view) => [view, ...wobble(view)].map((value) => value.toFixed(6)).join(', '), count).join('\n')}`;
    return {
      ...(part === 0 && { 'Zahn01.log': log }),
      [`${prefix}.log`]: log,
      [`${prefix}_spr.tif`]: tiff(new Uint16Array(4), 2),
      ...(drift && { [`${prefix}_TS.csv`]: table }),
      ...numbered(`${prefix}####.tif`, 0, forViews(image, count)),
    };
  });
  return Object.assign({}, ...files);
}

export function waygate({ stage, sections = {} } = {}) {
  const angleOf = stage ? uneven : (view) => step * view;
  const row = (view) =>
    `${view + 1}\t0.0\t${(198 + stage.rise(angleOf(view))).toFixed(7)}\t-${toAxis}.0\t${angleOf(view).toFixed(7)}\t`;
  return {
    'echo 40.pca': ini({
      Geometry: { FDD: toDetector, FOD: toAxis.toFixed(4), VoxelSizeX: voxel, CalibValue: 0, cx: (columns - 1) / 2 },
      CalibValue: { NumberImages: 18 },
      CT: { NumberImages: views, RotationSector: '360.00000000', Level: -1 },
      Image: { DimX: columns, DimY: rows, FreeRay: air },
      Detector: { PixelsizeX: pixel, PixelsizeY: pixel },
      ...sections,
    }),
    ...(stage && {
      'echo 40.pcj': `[Info]\nNumImages=${views}\n\n[Data]\n;ImgNr\tXS\t\tYS\t\tZS\t\tRS\n${forViews(row, views + 1).join('\n')}`,
    }),
    ...numbered(
      'echo 40#####.tif',
      1,
      forViews((view) => corrected(angleOf(view)), views + 1),
    ),
  };
}

/** It has over 100 views, so that they fill a second folder of the file. */
export function zeiss({ count = 104 } = {}) {
  const angles = forViews((view) => -180 + (360 * view) / count + 0.3 * Math.sin(view), count);
  const images = angles.map((angle, view) => {
    const place = (right, down) => [right + wobble(view)[0] * pixel, down + wobble(view)[1] * pixel];
    return [
      `ImageData${Math.ceil((view + 1) / 100)}/Image${view + 1}`,
      rawCounts(lineIntegrals(-angle, place), () => 0),
    ];
  });
  const integers = { ImageWidth: columns, ImageHeight: rows, NoOfImages: count, DataType: 5, XrayGeometry: 1 };
  const streams = {
    ...Object.fromEntries([
      ...Object.entries(integers).map(([key, value]) => [`ImageInfo/${key}`, Int32Array.of(value)]),
      ...images,
    ]),
    'ImageInfo/Angles': Float32Array.from(angles),
    'ImageInfo/PixelSize': Float32Array.of(1000 * voxel),
    'ImageInfo/StoRADistance': new Float32Array(count).fill(-toAxis),
    'ImageInfo/DtoRADistance': new Float32Array(count).fill(toDetector - toAxis),
    'ReferenceData/Image': Float32Array.from(flatFrame(() => 0)),
    'ReferenceData/DataType': Int32Array.of(10),
    'Alignment/X-Shifts': Float32Array.from(angles, (_, view) => wobble(view)[0]),
    'Alignment/Y-Shifts': Float32Array.from(angles, (_, view) => wobble(view)[1]),
  };
  return { 'chip.txrm': encodeCompoundFile(streams) };
}

/** The detector is rolled and raised, and the source stands at `heightAt` its angle. */
export function rxSolutions({ heightAt = () => -1 } = {}) {
  const angleOf = (view) => 40 + step * view;
  const place = (right, down) => rolled([right, -down], 3).map((length, axis) => length + [2, 3][axis]);
  const row = (view) => {
    const [angle, height] = [angleOf(view), heightAt(angleOf(view))];
    const edges = [place(0, 0), place(0, (-rows * pixel) / 2), place((columns * pixel) / 2, 0)];
    const points = [
      pointAt(angle, 0, height, toAxis),
      ...edges.map(([u, v]) => pointAt(angle, u, v + height, toAxis - toDetector)),
    ];
    return `G:\\Tomo\\Proj\\img_${String(view).padStart(5, '0')}.tif;${points
      .flatMap(([x, y, z]) => [y, z, x])
      .map((length) => length.toFixed(5))
      .join(';')};`;
  };
  return {
    'unireconstruction.xml': `<?xml version='1.0'?><unireconstruction><conebeam><volume><voxelSize Y="${voxel}" X="${voxel}"/></volume>
      <profile turns="1" images="${views}" acquisition="Normal"/><acquisitioninfo><geometry sdd="${toDetector}" sod="${toAxis}"/></acquisitioninfo></conebeam></unireconstruction>`,
    'geom.csv': `name;;source;;;Imager Center;;;Imager Top;;;Imager Right;;;\n;x;y;z;x;y;z;x;y;z;x;y;z\n${forViews(row).join('\n')}`,
    ...numbered(
      'Proj/img_#####.tif',
      0,
      forViews((view) => corrected(angleOf(view), place, { height: heightAt(angleOf(view)) })),
    ),
  };
}
