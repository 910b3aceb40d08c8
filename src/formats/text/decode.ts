import { readFile, stat } from 'node:fs/promises';
import { formatBytes } from '../../model/bytes';
import { InputError } from '../../model/errors';
import { limits } from '../../model/limits';

/** Reads a text file however it was saved. Its lines end with `\n`. */
export async function readText(path: string): Promise<string> {
  const { size } = await stat(path);
  if (size > limits.metadataBytes) {
    throw new InputError(
      `${path} has ${formatBytes(size)}, and a metadata file may have ${formatBytes(limits.metadataBytes)}. Check that it is the right file.`,
    );
  }
  const text = decodeText(await readFile(path));
  if (text.includes('\0')) {
    throw new InputError(`${path} is not text in UTF-8, UTF-16 or Latin-1. Copy it again, or save it as UTF-8.`);
  }
  if (text.startsWith('{\\rtf') && !/\.rtf$/i.test(path)) {
    throw new InputError(`${path} was saved as rich text (RTF). Save it again as plain text.`);
  }
  return text;
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const text = decodeCharacters(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  let end = text.length;
  // Old editors end a file with Ctrl-Z, and some programs pad it with zeros.
  while (end > 0 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--;
  return text
    .slice(0, end)
    .replace(/^\uFEFF+/, '')
    .replace(/\r\r\n|\r\n?/g, '\n');
}

function decodeCharacters(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order !== undefined) {
    const pairs = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return (order === 'big' ? pairs.swap16() : pairs).toString('utf16le');
  }
  const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const text = bytes.toString('utf8');
  return hasUtf8Mark || !text.includes('\uFFFD') ? text : bytes.toString('latin1');
}

/** Without a mark, UTF-16 shows by the zero that is half of every Latin letter and digit. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const head = bytes.subarray(0, 512);
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (zeros[1] - zeros[0] > head.length / 4) return 'little';
  return zeros[0] - zeros[1] > head.length / 4 ? 'big' : undefined;
}
