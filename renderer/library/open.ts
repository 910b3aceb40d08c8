import { choosePath } from '../controls/choose-path';
import { showDatasetById } from './datasets';
import { importPaths } from './import/import-paths';

/** Adds scans or volumes to the library and shows the last. Every way of opening ends here. */
export async function openPaths(paths: readonly string[]): Promise<void> {
  for await (const dataset of importPaths(paths)) await showDatasetById(dataset.id);
}

export async function chooseAndOpen(kind: 'file' | 'folder'): Promise<void> {
  const title = kind === 'file' ? 'Open a scan or a volume: choose any one of its files' : 'Open a scan’s folder';
  const path = await choosePath({ kind, title });
  if (path !== undefined) await openPaths([path]);
}
