import { appendFile, mkdir } from 'node:fs/promises';
import path from 'node:path';
import { asInputError } from '../model/errors';

export const logFileOf = (home: string): string => path.join(home, 'tomodesk.log');

/** Adds an error to the library's log: a bug with its stack, an operator's fault with its message. It never fails. */
export async function logError(home: string, error: unknown): Promise<void> {
  const text = asInputError(error)?.message ?? (error instanceof Error ? error.stack : String(error));
  try {
    await mkdir(home, { recursive: true });
    await appendFile(logFileOf(home), `${new Date().toISOString()} ${text}\n`);
  } catch {
    console.error(text);
  }
}
