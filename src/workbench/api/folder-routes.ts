import type { Dirent } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { queryOf, reply } from './http';

/** A folder of projections can hold many thousands of files, and any one of them opens the scan. */
const mostEntries = 500;

const byName = new Intl.Collator('en', { numeric: true });

/** Names, and never contents, for the picker that a browser shows in place of the native dialog. */
export const folderRoutes = () =>
  new Hono().get('/', queryOf(z.object({ path: z.string().optional() })), async (c) => {
    const folder = path.resolve(c.req.valid('query').path || os.homedir());
    const found = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
    const entries = await Promise.all(found.map((entry) => describeEntry(folder, entry)));
    entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || byName.compare(a.name, b.name));
    return reply({
      path: folder,
      parent: path.dirname(folder),
      separator: path.sep,
      entries: entries.slice(0, mostEntries),
      omitted: Math.max(0, entries.length - mostEntries),
    });
  });

async function describeEntry(folder: string, entry: Dirent) {
  const full = path.join(folder, entry.name);
  const target = entry.isSymbolicLink() ? await stat(full).catch(() => entry) : entry;
  return { name: entry.name, path: full, isFolder: target.isDirectory() };
}
