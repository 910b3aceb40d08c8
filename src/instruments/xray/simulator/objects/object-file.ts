import { readFile, stat } from 'node:fs/promises';
import { z } from 'zod';
import { InputError } from '../../../../model/errors';
import { limits } from '../../../../model/limits';
import { isRecord } from '../../../../model/recipe';
import { type Piece, pieceSchema } from './piece';

const objectFormat = 1;
const mostPieces = 5000;

const objectSchema = z.strictObject({
  format: z.literal(objectFormat),
  pieces: z.array(pieceSchema).min(1).max(mostPieces),
});

/** Reads the JSON that `docs/acquiring.md` describes. Lengths are millimetres. */
export async function readObjectFile(file: string): Promise<Piece[]> {
  const advice =
    'An object looks like {"format": 1, "pieces": [{"shape": "box", "size": [9, 6, 3], "material": "Al"}]}.';
  if ((await stat(file)).size > limits.metadataBytes) throw new InputError(`${file} is too large. ${advice}`);
  // TextDecoder drops the byte-order mark that Windows editors write.
  const text = new TextDecoder().decode(await readFile(file));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new InputError(`${file} is not valid JSON. ${advice}`);
  }
  if (isRecord(value) && Number(value.format) > objectFormat) {
    throw new InputError(`${file} is an object of format ${value.format}, from a newer Tomodesk. Update to open it.`);
  }
  const parsed = objectSchema.safeParse(value);
  if (parsed.success) return parsed.data.pieces;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`${file}: ${z.core.toDotPath(path) || 'the object'}: ${message}. ${advice}`);
}
