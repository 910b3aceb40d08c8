import { InputError } from '../../../model/errors';
import { limits } from '../../../model/limits';
import { lengthOf } from '../../../model/range';
import type { ImageStack } from '../../../model/scan';
import { checkStackSize, type StackSize } from '../../images/stack';
import { damagedFile } from '../../io/header-reader';
import { bytesPerSample, decodeFloats, type SampleType, viewSamples } from '../../io/samples';
import { CompoundFile } from '../../ole/compound-file';
import type { Picked, Reading, ScanFormat } from '../format';
import { chooseShifts, coneSetup, type Pixel, rounded, unconfirmedDirection } from './conventions';

/** Zeiss Xradia: one compound file with the images, their reference and their shifts. */
export const zeissFormat: ScanFormat = {
  id: 'zeiss',
  fileName: /\.t?xrm$/i,
  isContainer: true,
  open: async (file, _, picked) => readZeiss(new ZeissFile(file, await CompoundFile.open(file)), picked),
};

const sampleTypes: Readonly<Record<number, SampleType>> = { 3: 'uint8', 5: 'uint16', 10: 'float32' };

class ZeissFile {
  constructor(
    readonly file: string,
    readonly streams: CompoundFile,
  ) {}

  /** The first `count` numbers of a stream, if it has so many. */
  async optional(name: string, type: 'int32' | 'float32', count = 1): Promise<number[] | undefined> {
    if ((this.streams.sizeOf(name) ?? 0) < 4 * count) return undefined;
    const values = Array.from(viewSamples(await this.streams.read(name, 0, 4 * count), { type, littleEndian: true }));
    if (values.every(Number.isFinite)) return values;
    throw damagedFile(this.file, `${name} holds what is not a number`);
  }

  async numbers(name: string, type: 'int32' | 'float32', count = 1): Promise<number[]> {
    const values = await this.optional(name, type, count);
    if (values) return values;
    throw damagedFile(this.file, `${name} is missing or too short`);
  }

  async images(size: StackSize, typeStream: string, nameOf: (image: number) => string): Promise<ImageStack> {
    const [code] = await this.numbers(typeStream, 'int32');
    const type = sampleTypes[code];
    if (type === undefined)
      throw new InputError(`${this.file} has pixels of type ${code}, which is not known. Export it with 16 bits.`);
    const rowBytes = size.columns * bytesPerSample(type);
    for (let image = 0; image < size.count; image++) {
      if (this.streams.sizeOf(nameOf(image)) !== size.rows * rowBytes)
        throw damagedFile(this.file, `${nameOf(image)} is missing or has the wrong size`);
    }
    return {
      ...size,
      read: async (image, rows) =>
        decodeFloats(await this.streams.read(nameOf(image), rows.first * rowBytes, lengthOf(rows) * rowBytes), {
          type,
          littleEndian: true,
        }),
    };
  }
}

async function readZeiss(zeiss: ZeissFile, picked: Picked): Promise<Reading> {
  const integer = async (name: string) => (await zeiss.numbers(`ImageInfo/${name}`, 'int32'))[0];
  const warnings = [unconfirmedDirection('Zeiss')];
  const planned = await integer('NoOfImages');
  const taken = (await zeiss.optional('ImageInfo/ImagesTaken', 'int32'))?.[0] ?? planned;
  const count = taken > 0 && planned <= limits.views ? Math.min(planned, taken) : planned;
  if (count < planned) warnings.push(`The scan was stopped after ${count} of its ${planned} views.`);
  const size = { count, rows: await integer('ImageHeight'), columns: await integer('ImageWidth') };
  checkStackSize(zeiss.file, size);
  const projections = await zeiss.images(
    size,
    'ImageInfo/DataType',
    (image) => `ImageData${Math.floor(image / 100) + 1}/Image${image + 1}`,
  );
  const setup = await setupOf(zeiss, count, warnings);
  const { shifts, shiftChoices } = chooseShifts(
    await shiftsOf(zeiss, count, setup.pixel),
    "Zeiss's shifts",
    picked,
    warnings,
  );

  const hasReference = (zeiss.streams.sizeOf('ReferenceData/Image') ?? 0) > 0;
  const flats = hasReference
    ? await zeiss.images({ ...size, count: 1 }, 'ReferenceData/DataType', () => 'ReferenceData/Image')
    : undefined;
  if (!flats) warnings.push('The file holds no reference image. Choose flats, or expect rings.');
  if (zeiss.streams.sizeOf('MultiReferenceData/Image1'))
    warnings.push('The references that were taken during the scan are not used.');
  const centreShift = (await zeiss.optional('ReconSettings/CenterShift', 'float32'))?.[0];
  if (centreShift)
    warnings.push(
      `CenterShift=${rounded(centreShift)} is not used. Its sign is not known, so the axis is found from the images.`,
    );
  const angles = (await zeiss.numbers('ImageInfo/Angles', 'float32', count)).map((angle) => 0 - angle);
  return { projections, flats, angles, shifts, setup, defaults: {}, warnings, choices: shiftChoices };
}

async function setupOf(zeiss: ZeissFile, count: number, warnings: string[]) {
  const voxel = (await zeiss.numbers('ImageInfo/PixelSize', 'float32'))[0] / 1000;
  if (!(voxel > 0)) throw damagedFile(zeiss.file, 'it gives no pixel size');
  const distances = async (name: string) =>
    (await zeiss.optional(`ImageInfo/${name}`, 'float32', count))?.map(Math.abs) ?? [0];
  const [sources, detectors] = [await distances('StoRADistance'), await distances('DtoRADistance')];
  const [toAxis, beyond] = [sources[0], detectors[0]];
  const geometry = (await zeiss.optional('ImageInfo/XrayGeometry', 'int32'))?.[0] ?? 1;
  // Microscopes with a parallel beam hold a placeholder of 1 in both distances.
  if (geometry !== 1 || toAxis === 0 || (toAxis === 1 && beyond === 1)) {
    return { beam: 'parallel', pixel: [voxel, voxel] satisfies Pixel, values: 'counts' };
  }
  if ([sources, detectors].some((all) => all.some((one) => Math.abs(one - all[0]) > 1e-3 * toAxis))) {
    warnings.push('The distances vary over the views. Those of the first view are used.');
  }
  const pixel = (voxel * (toAxis + beyond)) / toAxis;
  return coneSetup(zeiss.file, toAxis, toAxis + beyond, [pixel, pixel]);
}

/** The file gives the pixels by which to move each image toward higher columns and rows. */
async function shiftsOf(zeiss: ZeissFile, count: number, pixel: readonly number[]) {
  const alongU = await zeiss.optional('Alignment/X-Shifts', 'float32', count);
  const alongV = await zeiss.optional('Alignment/Y-Shifts', 'float32', count);
  return alongU && alongV && alongU.map((u, view): [number, number] => [u * pixel[0], alongV[view] * pixel[1]]);
}
