import os from 'node:os';
import path from 'node:path';

/** The library's folder: `TOMODESK_HOME`, else the platform's place for a user's data. */
export function defaultHome(): string {
  const { TOMODESK_HOME, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (TOMODESK_HOME) return path.resolve(TOMODESK_HOME);
  if (process.platform === 'win32') return path.join(LOCALAPPDATA ?? os.homedir(), 'Tomodesk');
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Application Support', 'Tomodesk');
  return path.join(XDG_DATA_HOME || path.join(os.homedir(), '.local', 'share'), 'tomodesk');
}
