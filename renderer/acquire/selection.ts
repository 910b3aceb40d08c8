import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';
import { type Settings, withSetting } from '../../src/model/recipe';

export type Place =
  | { readonly kind: 'gallery' }
  | { readonly kind: 'console'; readonly instrumentId: string; readonly presetId: string }
  | { readonly kind: 'watch' };

interface Selection {
  readonly place: Place;
  /** The controls that the operator has changed, for each machine of the gallery. */
  readonly changes: Readonly<Record<string, Settings>>;
}

/** What Acquire shows. It outlives a reload of the page. */
export const useSelection = create<Selection>()(
  persist((): Selection => ({ place: { kind: 'gallery' }, changes: {} }), {
    name: 'acquire',
    storage: createJSONStorage(() => sessionStorage),
  }),
);

export const goTo = (place: Place): void => void useSelection.setState({ place });

export function changeControl(machine: string, key: string, value: unknown): void {
  useSelection.setState(({ changes }) => ({
    changes: { ...changes, [machine]: withSetting(changes[machine] ?? {}, key, value) },
  }));
}
