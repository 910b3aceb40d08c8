import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';
import type { Dataset } from '../../src/workbench/library/dataset';

interface Navigation {
  readonly workspace: string;
  /** The scan that Reconstruct works on. */
  readonly scanId?: string;
  /** The volume that Inspect shows. */
  readonly volumeId?: string;
}

/** Where the operator is. It outlives a reload of the page. */
export const useNavigation = create<Navigation>()(
  persist((): Navigation => ({ workspace: 'reconstruct' }), {
    name: 'navigation',
    storage: createJSONStorage(() => sessionStorage),
  }),
);

export const showWorkspace = (workspace: string): void => void useNavigation.setState({ workspace });

/** Selects a dataset, and goes to the workspace for its kind. */
export function showDataset(dataset: Dataset): void {
  if (dataset.kind === 'scan') useNavigation.setState({ workspace: 'reconstruct', scanId: dataset.id });
  else
    useNavigation.setState(({ scanId }) => ({
      workspace: 'inspect',
      volumeId: dataset.id,
      scanId: dataset.scanId ?? scanId,
    }));
}
