import { InputError } from '../../model/errors';
import { readStart } from '../io/file';
import { HeaderReader } from '../io/header-reader';
import { quoted } from '../text/decimal';

/** The attributes that are both read and written (DICOM PS3.6). */
export const tags = {
  transferSyntax: 0x0002_0010,
  sliceThickness: 0x0018_0050,
  series: 0x0020_000e,
  position: 0x0020_0032,
  orientation: 0x0020_0037,
  comments: 0x0020_4000,
  samplesPerPixel: 0x0028_0002,
  frames: 0x0028_0008,
  rows: 0x0028_0010,
  columns: 0x0028_0011,
  pixelSpacing: 0x0028_0030,
  bitsAllocated: 0x0028_0100,
  bitsStored: 0x0028_0101,
  isSigned: 0x0028_0103,
  intercept: 0x0028_1052,
  slope: 0x0028_1053,
  rescaleType: 0x0028_1054,
  modality: 0x0008_0060,
  pixelData: 0x7fe0_0010,
} as const;

export const explicitSyntax = '1.2.840.10008.1.2.1';
const implicitSyntax = '1.2.840.10008.1.2';
export const preambleBytes = 128;
/** The value representations whose length takes four bytes (PS3.5, 7.1.2). */
export const longKinds = /^(O[BDFLVW]|S[QV]|U[CNRTV])$/;

const wanted = new Set<number>(Object.values(tags));
const undefinedLength = 0xffff_ffff;
const [itemGroup, itemEnd, sequenceEnd] = [0xfffe, 0xfffe_e00d, 0xfffe_e0dd];
const [longestValue, mostElements] = [10_240, 200_000];

/** The wanted attributes of one file, as Latin-1, and where its pixels start. */
export interface Elements {
  readonly reader: HeaderReader;
  readonly values: ReadonlyMap<number, string>;
  /** Absent if it is no image, as a DICOMDIR or a report. */
  readonly pixelOffset?: number;
}

export async function isDicom(file: string): Promise<boolean> {
  return Buffer.from(await readStart(file, preambleBytes + 4)).toString('latin1', preambleBytes) === 'DICM';
}

/** Walks a little-endian file up to its pixels, without reading them. What lies inside sequences is passed over. */
export async function readElements(file: string): Promise<Elements> {
  const reader = await HeaderReader.open(file);
  const values = new Map<number, string>();
  /** For each open sequence or item, whether its elements state their kind. */
  const nesting: boolean[] = [];
  for (let position = preambleBytes + 4, count = 0; position < reader.size; count++) {
    if (count > mostElements) throw reader.damaged(`it has over ${mostElements} attributes`);
    const view = await reader.view(position, 8);
    const group = view.getUint16(0, true);
    const tag = group * 2 ** 16 + view.getUint16(2, true);
    const isExplicit = nesting.at(-1) ?? (group === 2 || statesKinds(file, values.get(tags.transferSyntax)));
    const kind = isExplicit && group !== itemGroup ? String.fromCharCode(view.getUint8(4), view.getUint8(5)) : '';
    const isLong = longKinds.test(kind);
    const shortLength = kind === '' ? view.getUint32(4, true) : view.getUint16(6, true);
    const length = isLong ? (await reader.view(position + 8, 4)).getUint32(0, true) : shortLength;
    position += isLong ? 12 : 8;
    if (tag === tags.pixelData && nesting.length === 0) return { reader, values, pixelOffset: position };
    if (tag === itemEnd || tag === sequenceEnd) nesting.pop();
    else if (length === undefinedLength) nesting.push(isExplicit && kind !== 'UN');
    else {
      reader.checkHolds(position, length);
      const isWanted = nesting.length === 0 && wanted.has(tag) && length <= longestValue;
      if (isWanted) values.set(tag, await reader.text(position, length));
      position += length;
    }
  }
  return { reader, values };
}

function statesKinds(file: string, stated = ''): boolean {
  const syntax = stated.replaceAll('\0', '').trim();
  if (syntax === explicitSyntax || syntax === implicitSyntax) return syntax === explicitSyntax;
  throw new InputError(
    `${file} is compressed or big-endian DICOM (${quoted(syntax)}), which is not read. Convert it with gdcmconv --raw.`,
  );
}
