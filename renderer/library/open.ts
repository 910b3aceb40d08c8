import { api, receive } from '../api/client';
import { choosePath } from '../controls/choose-path';
import { showDatasetById } from './datasets';

/** Adds scans or volumes to the library and shows the last. Every way of opening ends here. */
export async function openPaths(paths: readonly string[]): Promise<void> {
  for (const path of paths) {
    const dataset = await receive(api.library.$post({ json: { source: { path } } }));
    await showDatasetById(dataset.id);
  }
}

export async function chooseAndOpen(kind: 'file' | 'folder'): Promise<void> {
  const title = kind === 'file' ? 'Open a scan or a volume: choose any one of its files' : 'Open a scan’s folder';
  const path = await choosePath({ kind, title });
  if (path !== undefined) await openPaths([path]);
}
