import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { deflateSync } from 'node:zlib';
import CFB from 'cfb';
import { loadHdf5 } from '../../../src/formats/hdf5/library';
import { bytesOf } from './tiff';

/** Writes files by their relative paths, and gives the folder. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export const joined = (images) => images[0].constructor.from(images.flatMap((image) => [...image]));

export const ini = (sections) =>
  Object.entries(sections)
    .flatMap(([name, keys]) => [`[${name}]`, ...Object.entries(keys).map(([key, value]) => `${key}=${value}`)])
    .join('\r\n');

export const xml = (elements) =>
  Object.entries(elements)
    .map(([name, value]) => `<${name}>${typeof value === 'object' ? xml(value) : value}</${name.split(' ')[0]}>`)
    .join('\n');

/** Each entry is `{ data, shape, attributes, … }` or `{ link: [file, path] }`. */
export async function writeHdf5(file, entries) {
  const { File } = await loadHdf5();
  mkdirSync(path.dirname(file), { recursive: true });
  const root = new File(file, 'w');
  for (const [location, { link, attributes = {}, ...dataSet }] of Object.entries(entries)) {
    const names = location.split('/');
    const name = names.pop();
    const group = names.reduce(
      (parent, one) => (parent.keys().includes(one) ? parent.get(one) : parent.create_group(one)),
      root,
    );
    const created = link ? group.create_external_link(...link, name) : group.create_dataset({ name, ...dataSet });
    for (const [key, value] of Object.entries(attributes)) created.create_attribute(key, value);
  }
  root.close();
  return file;
}

export function encodeCompoundFile(streams) {
  const container = CFB.utils.cfb_new();
  for (const [name, values] of Object.entries(streams))
    CFB.utils.cfb_add(container, name, bytesOf(values), { unsafe: true });
  CFB.utils.cfb_gc(container);
  return CFB.write(container, { type: 'buffer' });
}

/** A level 5 MAT-file. A value is a number, a text, `{ size, values }`, or a structure of those. */
export function encodeMat(variables, { compressed = false } = {}) {
  const element = (type, bytes) =>
    Buffer.concat([bytesOf(Uint32Array.of(type, bytes.length)), bytes], 8 + 8 * Math.ceil(bytes.length / 8));
  const matrix = (name, value) => {
    const head = (kind, size) => [
      element(6, bytesOf(Uint32Array.of(kind, 0))),
      element(5, bytesOf(Int32Array.from(size))),
      element(1, Buffer.from(name)),
    ];
    const whole = (...parts) => element(14, Buffer.concat(parts));
    if (typeof value === 'number') return matrix(name, { size: [1, 1], values: [value] });
    if (typeof value === 'string')
      return whole(...head(4, [1, value.length]), element(4, Buffer.from(value, 'utf16le')));
    if (value.size) return whole(...head(6, value.size), element(9, bytesOf(Float64Array.from(value.values))));
    const names = Buffer.concat(Object.keys(value).map((key) => Buffer.concat([Buffer.from(key)], 32)));
    const fields = Object.values(value).map((field) => matrix('', field));
    return whole(...head(2, [1, 1]), element(5, bytesOf(Int32Array.of(32))), element(1, names), ...fields);
  };
  const stored = Object.entries(variables).map(([name, value]) => {
    const packed = deflateSync(matrix(name, value));
    return compressed ? Buffer.concat([bytesOf(Uint32Array.of(15, packed.length)), packed]) : matrix(name, value);
  });
  return Buffer.concat([Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`), ...stored]);
}

/** Float images, with a pixel in ångströms. */
export function encodeMrc(images, columns, pixel) {
  const size = [columns, images[0].length / columns, images.length];
  const header = Buffer.alloc(1024);
  header.set(bytesOf(Int32Array.of(...size, 2, 0, 0, 0, ...size)));
  header.set(bytesOf(Float32Array.from(size, (length) => length * pixel)), 40);
  return Buffer.concat([header, bytesOf(Float32Array.from(joined(images)))]);
}

/** Unsigned 16-bit counts, as cameras store them: signed, with BZERO. */
export function encodeFits(image, columns) {
  const keys = { SIMPLE: 'T', BITPIX: 16, NAXIS: 2, NAXIS1: columns, NAXIS2: image.length / columns, BZERO: 32768 };
  const cards = Object.entries(keys).map(([key, value]) =>
    `${key.padEnd(8)}= ${String(value).padStart(20)} / note`.padEnd(80),
  );
  return Buffer.concat([
    Buffer.from(`${cards.join('')}END`.padEnd(2880)),
    bytesOf(
      Int16Array.from(image, (value) => value - 32768),
      true,
    ),
  ]);
}

export function encodeMetaImage(images, columns, keys = {}) {
  const size = `${columns} ${images[0].length / columns} ${images.length}`;
  const all = { NDims: 3, DimSize: size, ElementType: 'MET_FLOAT', ...keys, ElementDataFile: 'LOCAL' };
  const values = bytesOf(Float32Array.from(joined(images)));
  const header = Object.entries(all).map(([key, value]) => `${key} = ${value}\n`);
  return Buffer.concat([Buffer.from(header.join('')), keys.CompressedData ? deflateSync(values) : values]);
}
