import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';
import { HeaderReader } from '../io/header-reader';
import type { SampleType } from '../io/samples';
import { contiguousStack, type ImageFile } from './stack';

const blockBytes = 2880;
const cardBytes = 80;
const sampleTypes = new Map<number | undefined, SampleType>([
  [8, 'uint8'],
  [16, 'int16'],
  [32, 'int32'],
  [64, 'int64'],
  [-32, 'float32'],
  [-64, 'float64'],
]);

/** Opens the image or cube of a FITS file (standard 4.0), scaled by BSCALE and BZERO. */
export async function openFits(file: string): Promise<ImageFile> {
  const reader = await HeaderReader.open(file);
  if ((await reader.text(0, 6)) !== 'SIMPLE') throw reader.damaged('it does not start as a FITS file does');
  let header = await readHeader(reader, 0);
  // An empty first unit is followed by the one with the image.
  if (header.numbers.get('NAXIS') === 0) header = await readHeader(reader, header.end);
  const { numbers, end } = header;
  const type = sampleTypes.get(numbers.get('BITPIX'));
  if (type === undefined || numbers.has('TFIELDS') || (numbers.get('NAXIS4') ?? 1) !== 1) {
    throw new InputError(`${file} holds no plain image. If it is compressed, unpack it with funpack.`);
  }
  const [columns = 0, rows = 0, count = 1] = [1, 2, 3].map((axis) => numbers.get(`NAXIS${axis}`));
  const stored = contiguousStack(reader, end, { count, rows, columns }, { type, littleEndian: false });
  const [scale, zero] = [numbers.get('BSCALE') ?? 1, numbers.get('BZERO') ?? 0];
  return {
    ...stored,
    async read(image, range) {
      const values = await stored.read(image, range);
      for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + zero;
      return values;
    },
  };
}

/** The numeric cards of the header at `start`, and the byte at which its data begin. */
async function readHeader(reader: HeaderReader, start: number): Promise<{ numbers: Map<string, number>; end: number }> {
  const numbers = new Map<string, number>();
  for (let position = start; position - start < limits.metadataBytes; position += blockBytes) {
    const block = await reader.text(position, blockBytes);
    if (block.includes('\0')) break;
    for (let first = 0; first < blockBytes; first += cardBytes) {
      const card = block.slice(first, first + cardBytes);
      const key = card.slice(0, 8).trim();
      if (key === 'END') return { numbers, end: position + blockBytes };
      const value = Number.parseFloat(card.slice(9).replace('D', 'E'));
      if (card[8] === '=' && Number.isFinite(value)) numbers.set(key, value);
    }
  }
  throw reader.damaged('its header has no end');
}
