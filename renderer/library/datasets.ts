import { useQuery } from '@tanstack/react-query';
import type { Dataset, ScanRecord, VolumeRecord } from '../../src/workbench/library/dataset';
import { api, receive } from '../api/client';
import { queries } from '../api/queries';
import { showDataset, useNavigation } from '../shell/navigation';

const libraryQuery = { queryKey: ['library'], queryFn: () => receive(api.library.$get()) };

/** Another program may share the library, so it is read again when the window gets the focus. */
export const useLibrary = () => useQuery({ ...libraryQuery, refetchOnWindowFocus: 'always' });

const none: readonly Dataset[] = [];

export const useDatasets = (): readonly Dataset[] => useLibrary().data?.datasets ?? none;

export function useSelectedScan(): ScanRecord | undefined {
  const id = useNavigation((state) => state.scanId);
  return useDatasets().find((dataset): dataset is ScanRecord => dataset.id === id);
}

export function useSelectedVolume(): VolumeRecord | undefined {
  const id = useNavigation((state) => state.volumeId);
  return useDatasets().find((dataset): dataset is VolumeRecord => dataset.id === id);
}

/** Shows a dataset that may have been added only a moment ago. */
export async function showDatasetById(id: string): Promise<void> {
  await queries.cancelQueries(libraryQuery);
  await queries.refetchQueries(libraryQuery);
  const { datasets } = await queries.fetchQuery(libraryQuery);
  const dataset = datasets.find((candidate) => candidate.id === id);
  if (!dataset) throw new Error('That dataset has been removed from the library.');
  showDataset(dataset);
}
