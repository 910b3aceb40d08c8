import { existsSync } from 'node:fs';
import path from 'node:path';

/** The path of a file in `dist`, whether this code runs bundled, inside the packaged app, or from source in a test. */
export function builtFile(...parts: string[]): string {
  let folder = import.meta.dirname;
  while (!existsSync(path.join(folder, 'package.json')) && path.dirname(folder) !== folder) {
    folder = path.dirname(folder);
  }
  return path.join(folder, 'dist', ...parts);
}

/** Whether this code runs inside the packaged app. Its worker threads have no `process.versions.electron` to tell by. */
export const isPackaged = (): boolean => builtFile('..').endsWith('.asar');
