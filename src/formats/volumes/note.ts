import { z } from 'zod';
import { InputError } from '../../model/errors';
import type { VolumeHeader } from '../../model/volume';
import { headerSchema } from '../zarr/metadata';
import { type Coding, rangeOf } from './coding';

const noteFormat = 1;

const noteSchema = z.object({
  format: z.literal(noteFormat),
  header: headerSchema,
  coding: z.object({ type: z.enum(['uint8', 'int8', 'uint16', 'float32']), slope: z.number(), intercept: z.number() }),
});

/** What an export says of itself in its format's place for comments, since no format has a field for all of it. */
export type Note = z.infer<typeof noteSchema>;

/** JSON in one word of ASCII, with percent escapes, which every format's comments can hold. */
export function encodeNote(header: VolumeHeader, coding: Coding): string {
  const note = { format: noteFormat, header: { ...header, provenance: undefined }, coding, range: rangeOf(coding) };
  return JSON.stringify(note).replace(/[^!-~]|[%=\\]/gu, encodeURIComponent);
}

/** Nothing if the text is no note: another program may have cut or replaced the comment. */
export function decodeNote(text: string | undefined, file: string): Note | undefined {
  const json = parseOrNothing(text ?? '');
  const format = z.object({ format: z.number(), header: z.object({}) }).safeParse(json).data?.format ?? noteFormat;
  if (format > noteFormat) {
    throw new InputError(`${file} is an export of format ${format}, from a newer Tomodesk. Update to open it.`);
  }
  return noteSchema.safeParse(json).data;
}

function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(decodeURIComponent(text.trim()));
  } catch {
    return undefined;
  }
}

/** Cuts a note for a format whose lines are short. */
export const splitNote = (note: string, length: number): string[] =>
  note.match(new RegExp(`.{1,${length}}`, 'g')) ?? [];
