import { deflateSync } from 'node:zlib';

/** Encodes pages of typed values as TIFF 6.0 or BigTIFF, in any of the ways that cameras do. */
export function encodeTiff(pages, columns, options = {}) {
  const {
    bigEndian = false,
    big = false,
    compression = 1,
    predictor = 1,
    description,
    onlyFirstPage = false,
  } = options;
  const rows = pages[0].length / columns;
  const [tileColumns, tileRows] = options.tile ?? [columns, options.stripRows ?? rows];
  const pointer = big ? 8 : 4;
  const number = (value, bytes) => {
    const buffer = Buffer.alloc(8);
    buffer.writeBigUInt64LE(BigInt(value));
    return bigEndian ? buffer.subarray(0, bytes).reverse() : buffer.subarray(0, bytes);
  };
  const parts = [
    Buffer.from(bigEndian ? 'MM' : 'II'),
    number(big ? 43 : 42, 2),
    ...(big ? [number(8, 2), number(0, 2)] : []),
  ];
  const append = (bytes) => parts.slice(0, parts.push(bytes) - 1).reduce((sum, part) => sum + part.length, 0);
  let link = Buffer.alloc(pointer);
  append(link);

  const blocks = pages.map((page) => {
    const tiles = [];
    for (let top = 0; top < rows; top += tileRows) {
      for (let left = 0; left < columns; left += tileColumns) {
        const height = options.tile ? tileRows : Math.min(tileRows, rows - top);
        const tile = new page.constructor(height * tileColumns).map(
          (_, i) => page[(top + Math.floor(i / tileColumns)) * columns + left + (i % tileColumns)] ?? 0,
        );
        const bytes = packers[compression](predicted(tile, tileColumns, predictor, bigEndian));
        tiles.push({ offset: append(bytes), length: bytes.length });
      }
    }
    return tiles;
  });
  for (const tiles of onlyFirstPage ? blocks.slice(0, 1) : blocks) {
    const [offsets, lengths] = [tiles.map(({ offset }) => offset), tiles.map(({ length }) => length)];
    const type = pages[0].constructor.name;
    const tags = {
      ...{
        256: [columns],
        257: [rows],
        258: [8 * pages[0].BYTES_PER_ELEMENT],
        259: [compression],
        262: [1],
        317: [predictor],
      },
      ...(options.tile
        ? { 322: [tileColumns], 323: [tileRows], 324: offsets, 325: lengths }
        : { 273: offsets, 278: [tileRows], 279: lengths }),
      ...(description && { 270: description }),
      339: [type.startsWith('Float') ? 3 : type.startsWith('Int') ? 2 : 1],
      ...options.tags,
    };
    const entries = Object.entries(tags).flatMap(([tag, values]) => {
      const isText = typeof values === 'string';
      const bytes = isText ? Buffer.from(values) : Buffer.concat(values.map((value) => number(value, 4)));
      const slot = bytes.length <= pointer ? Buffer.concat([bytes], pointer) : number(append(bytes), pointer);
      return [number(tag, 2), number(isText ? 2 : 4, 2), number(values.length, pointer), slot];
    });
    number(append(Buffer.concat([number(entries.length / 4, big ? 8 : 2), ...entries])), pointer).copy(link);
    link = Buffer.alloc(pointer);
    append(link);
  }
  return Buffer.concat(parts);
}

export function bytesOf(values, bigEndian = false) {
  const bytes = Buffer.from(values.slice().buffer);
  const width = values.BYTES_PER_ELEMENT;
  return bigEndian && width > 1 ? bytes[`swap${8 * width}`]() : bytes;
}

function predicted(tile, columns, predictor, bigEndian) {
  const differences = (values, length) => values.map((value, i) => (i % length === 0 ? value : value - values[i - 1]));
  if (predictor !== 3) return bytesOf(predictor === 2 ? differences(tile, columns) : tile, bigEndian);
  const [bytes, width] = [bytesOf(tile, true), tile.BYTES_PER_ELEMENT];
  const rowBytes = columns * width;
  const planes = bytes.map(
    (_, i) => bytes[i - (i % rowBytes) + (i % columns) * width + Math.floor((i % rowBytes) / columns)],
  );
  return Buffer.from(differences(planes, rowBytes));
}

function packLzw(bytes) {
  let [table, bits, width, prefix] = [new Map(), '', 9, bytes[0]];
  const put = (code) => {
    bits += code.toString(2).padStart(width, '0');
  };
  put(256);
  for (const byte of bytes.subarray(1)) {
    const known = table.get(prefix * 256 + byte);
    if (known === undefined) {
      put(prefix);
      table.set(prefix * 256 + byte, 258 + table.size);
      if (258 + table.size === 4094) {
        put(256);
        [table, width] = [new Map(), 9];
      } else if (258 + table.size === 2 ** width) width++;
    }
    prefix = known ?? byte;
  }
  put(prefix);
  put(257);
  return Buffer.from(bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
}

function packRuns(bytes) {
  const pairs = Array.from({ length: Math.ceil(bytes.length / 2) }, (_, i) => [...bytes.subarray(2 * i, 2 * i + 2)]);
  return Buffer.from(pairs.flatMap((pair) => (pair[0] === pair[1] ? [255, pair[0]] : [pair.length - 1, ...pair])));
}

const packers = { 1: (bytes) => bytes, 5: packLzw, 8: deflateSync, 32773: packRuns };
