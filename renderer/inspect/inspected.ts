import { useQuery } from '@tanstack/react-query';
import { createContext, useContext } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import type { Histogram } from '../../src/analysis/histogram';
import type { Box, VolumeHeader } from '../../src/model/volume';
import { api, receive } from '../api/client';
import type { GreyWindow } from '../viewers/image/picture';
import type { Source } from '../viewers/volume/data/chunk-cache';
import type { Space } from '../viewers/volume/space';
import { initialView, type ViewState } from './view-state';

const fetchVolume = (id: string) => receive(api.volumes[':id'].$get({ param: { id } }));

export type VolumeInfo = Awaited<ReturnType<typeof fetchVolume>>;

const refreshMs = 1500;

/** A result that is still being computed is asked again and again, and once more when it is done. */
export const useVolumeInfo = (id: string | undefined, isLive = false) =>
  useQuery({
    queryKey: ['volume', id, isLive],
    queryFn: () => fetchVolume(id ?? ''),
    enabled: id !== undefined,
    refetchInterval: isLive && refreshMs,
    placeholderData: (last, lastQuery) => (lastQuery?.queryKey[1] === id ? last : undefined),
    gcTime: 0,
  });

export interface Shown extends VolumeInfo {
  readonly id: string;
  readonly name: string;
  /** The layer that is shown. */
  readonly source: Source;
}

/** The volume in the workspace, with what all of its parts need. */
export interface Inspected extends Shown {
  readonly space: Space;
  /** A volume of one slice counts as an image. */
  readonly axisCount: number;
  /** It is still being computed, and can only be looked at. */
  readonly isLive: boolean;
  /** Absent until it is loaded. */
  readonly histogram?: Histogram;
  /** Why the histogram could not be loaded. */
  readonly fault?: string;
  /** The voxels that hold the part. */
  readonly subject: Box;
  readonly window: GreyWindow;
  /** False until enough is known of the values to draw them. */
  readonly hasWindow: boolean;
  /** The volume that it is compared with. */
  readonly other?: Shown;
  readonly view: StoreApi<ViewState>;
}

export const InspectedContext = createContext<Inspected | undefined>(undefined);

export function useInspected(): Inspected {
  const inspected = useContext(InspectedContext);
  if (!inspected) throw new Error('This belongs inside the Inspect workspace.');
  return inspected;
}

/** Some fields of the view's state. The component is drawn again only when one of them changes. */
export function useView<Key extends keyof ViewState>(...keys: Key[]): Pick<ViewState, Key> {
  const pick = (state: ViewState) => Object.fromEntries(keys.map((key) => [key, state[key]])) as Pick<ViewState, Key>;
  return useStore(useInspected().view, useShallow(pick));
}

const views = new Map<string, StoreApi<ViewState>>();

/** Each volume is found again as it was left, for as long as the window is open. */
export function viewOf(id: string, header: VolumeHeader): StoreApi<ViewState> {
  const key = `${id}/${header.grid.size}`;
  const view = views.get(key) ?? createStore(() => initialView(header));
  views.set(key, view);
  return view;
}

export function setWindow({ view }: Inspected, window: GreyWindow | undefined): void {
  if (window && !(window[1] > window[0])) return;
  view.setState(({ windows, channel }) => ({ windows: { ...windows, [channel]: window } }));
}
