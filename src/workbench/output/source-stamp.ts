import { stat } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../../model/errors';
import type { Scan } from '../../model/scan';

/** The size and the time of change of each of a scan's files, by path. */
export type SourceStamp = ReadonlyMap<string, string | undefined>;

/** The files that a reconstruction reads. A scan that is still growing has none that must stand still. */
export function filesOf(scan: Scan): string[] {
  if (scan.plannedFrames !== undefined) return [];
  const data =
    scan.kind === 'arrays'
      ? Object.values(scan.arrays).map(({ file }) => file)
      : [scan.projections, scan.flats, scan.flatsAfter, scan.darks].flatMap((stack) => stack?.files ?? []);
  return [...new Set([scan.source.path, path.join(scan.source.path, 'scan.json'), ...data])];
}

/** Folders and absent files get no stamp. */
export async function stampOf(files: readonly string[]): Promise<SourceStamp> {
  const entries = await Promise.all(files.map((file) => stat(file).catch(() => undefined)));
  return new Map(
    entries.map((entry, i) => [files[i], entry?.isFile() ? `${entry.size} ${Math.floor(entry.mtimeMs)}` : undefined]),
  );
}

/** A volume from a mix of old and new data would look plausible, so it is refused. */
export async function checkUnchanged(before: SourceStamp): Promise<void> {
  for (const [file, stamp] of await stampOf([...before.keys()])) {
    if (stamp === before.get(file)) continue;
    throw new InputError(
      stamp === undefined
        ? `${file} went away during the reconstruction. Check that its drive is connected, and run it again.`
        : `${file} changed during the reconstruction. Wait until nothing writes to the scan, and run it again.`,
    );
  }
}
