import { InputError } from '../../model/errors';
import { HeaderReader } from '../io/header-reader';
import { bytesPerSample, type SampleEncoding, type SampleType } from '../io/samples';
import { contiguousStack, type ImageFile, type ImageSize, sizeText } from './stack';

/** What a file without a header of its own cannot say. */
export interface RawLayout extends ImageSize, SampleEncoding {
  /** Bytes to skip at the start of each file. */
  readonly headerBytes: number;
}

export const rawLayoutExample = '2048x1536 uint16 little-endian +0';

/** Reads `COLUMNSxROWS [TYPE] [big-endian] [+HEADER BYTES]`. The type is uint16 unless it is named. */
export function parseRawLayout(text: string): RawLayout | undefined {
  const size = /(?<!\d)(\d{2,})\s*[x×]\s*(\d+)/i.exec(text);
  if (size === null) return undefined;
  const type = /u?int(8|16|32)|float(32|64)/.exec(text.toLowerCase())?.[0] ?? 'uint16';
  return {
    columns: Number(size[1]),
    rows: Number(size[2]),
    type: type as SampleType,
    littleEndian: !/big/i.test(text),
    headerBytes: Number(/\+(\d+)/.exec(text)?.[1] ?? 0),
  };
}

export const rawLayoutText = ({ columns, rows, type, littleEndian, headerBytes }: RawLayout): string =>
  `${columns}x${rows} ${type} ${littleEndian ? 'little' : 'big'}-endian +${headerBytes}`;

export const uint16Layout = ({ rows, columns }: ImageSize): RawLayout => ({
  rows,
  columns,
  type: 'uint16',
  littleEndian: true,
  headerBytes: 0,
});

/** Opens a file of bare pixels, which must hold a whole number of images. */
export async function openRaw(file: string, layout: RawLayout): Promise<ImageFile> {
  const reader = await HeaderReader.open(file);
  const imageBytes = layout.rows * layout.columns * bytesPerSample(layout.type);
  const count = (reader.size - layout.headerBytes) / imageBytes;
  if (!Number.isInteger(count) || count < 1) {
    throw new InputError(
      `${file} has ${reader.size} bytes, but an image of ${sizeText(layout)} ${layout.type} pixels has ${imageBytes}. Check its size, and that the copy finished.`,
    );
  }
  return contiguousStack(reader, layout.headerBytes, { ...layout, count }, layout);
}
