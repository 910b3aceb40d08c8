import { cross, norm, normalise, perAxis } from '../../analysis/vectors';
import { InputError } from '../../model/errors';
import type { Triple } from '../../model/grid';
import type { Directions } from '../../model/volume';
import { contiguousStack, type ImageSize } from '../images/stack';
import type { SampleType } from '../io/samples';
import { mapDirections } from '../volumes/placement';
import { readElements, tags } from './elements';

/** One file of a series. Lengths are in mm, in the patient's axes. */
export interface DicomImage extends ImageSize {
  readonly file: string;
  /** The same for the images that can form one volume. */
  readonly seriesKey: string;
  readonly position: Triple;
  /** Along a row, down a column, and their normal. */
  readonly directions: Directions;
  /** Between columns, between rows, and the slice's thickness. */
  readonly spacing: Triple;
  readonly isHounsfield: boolean;
  readonly comments: string;
  /** The whole image, rescaled. */
  read(): Promise<Float32Array>;
}

/** Nothing for a file that is no slice in space, such as a directory, a report or a screenshot. */
export async function openDicomImage(file: string): Promise<DicomImage | undefined> {
  const { reader, values, pixelOffset } = await readElements(file);
  const text = (tag: number) => (values.get(tag) ?? '').replaceAll('\0', '').trim();
  const numbers = (tag: number) => (text(tag) === '' ? [] : text(tag).split('\\').map(Number));
  const short = (tag: number) => Buffer.from(`${values.get(tag) ?? ''}\0\0`, 'latin1').readUInt16LE();
  if (numbers(tags.frames)[0] > 1) {
    throw new InputError(`${file} is multi-frame DICOM, which is not read. Export it with one file for each slice.`);
  }
  const [position, cosines, pixel] = [tags.position, tags.orientation, tags.pixelSpacing].map(numbers);
  if (position.length === 0 || short(tags.samplesPerPixel) > 1) return undefined;
  if (pixelOffset === undefined) return undefined;
  const [along, down] = [0, 3].map((first) => perAxis((axis) => cosines[first + axis]));
  const isPlaced =
    position.length === 3 && position.every(Number.isFinite) && Math.abs(norm(cross(along, down)) - 1) < 0.01;
  if (!isPlaced || !(pixel[0] > 0 && pixel[1] > 0))
    throw reader.damaged('its position, orientation or pixel size makes no sense');
  const [bits, isSigned] = [short(tags.bitsAllocated), short(tags.isSigned) === 1];
  if (![8, 16, 32].includes(bits)) throw reader.damaged(`it claims ${bits} bits for each pixel`);
  const size = { count: 1, rows: short(tags.rows), columns: short(tags.columns) };
  const type = `${isSigned ? '' : 'u'}int${bits}` as SampleType;
  const stored = contiguousStack(reader, pixelOffset, size, { type, littleEndian: true });
  const [[slope = 1], [intercept = 0]] = [tags.slope, tags.intercept].map(numbers);
  if (!Number.isFinite(slope + intercept)) throw reader.damaged('the scale of its values is not a number');
  // The bits above those that are stored may hold anything.
  const unused = 32 - Math.min(bits, short(tags.bitsStored) || bits);
  const significant = (value: number) => (isSigned ? (value << unused) >> unused : (value << unused) >>> unused);
  return {
    ...size,
    file,
    seriesKey: [
      text(tags.series),
      size.rows,
      size.columns,
      ...[...cosines, ...pixel].map((part) => Math.round(part * 1000)),
    ].join(),
    position: perAxis((axis) => position[axis]),
    directions: mapDirections((axis) => normalise([along, down, cross(along, down)][axis])),
    spacing: [pixel[1], pixel[0], numbers(tags.sliceThickness)[0] || pixel[0]],
    isHounsfield: text(tags.modality) === 'CT' && ['', 'HU'].includes(text(tags.rescaleType)),
    comments: text(tags.comments),
    read: async () =>
      (await stored.read(0, { first: 0, end: size.rows })).map(
        (value) => intercept + slope * (bits === 32 ? value : significant(value)),
      ),
  };
}
