import { useEffect } from 'react';
import { autoWindow, type GreyWindow } from '../../viewers/image/picture';
import { useFieldPlan } from '../requests';
import { useRecipe, useScan, useSessionState } from '../session';
import type { SlicePictures } from './use-slice';

export interface Grey {
  readonly window?: GreyWindow;
  set(window: GreyWindow): void;
  fit(): void;
}

/** The preview's locked grey scale. It is fitted to the first picture, and again only when the values' scale changes. */
export function useGrey({ pictures, isOutdated }: SlicePictures): Grey {
  const { session } = useScan();
  const grey = useSessionState((state) => state.grey);
  const scale = JSON.stringify([useFieldPlan().value?.header.valueUnit, useRecipe().settings.setup]);
  const unfitted = !isOutdated && grey?.scale !== scale ? pictures.at(0) : undefined;
  useEffect(() => {
    if (unfitted) session.set({ grey: { scale, window: autoWindow(unfitted.values) } });
  }, [session, scale, unfitted]);
  const set = (window: GreyWindow) => session.set({ grey: { scale, window } });
  return {
    window: grey?.window,
    set,
    fit: () => pictures.slice(-1).forEach(({ values }) => void set(autoWindow(values))),
  };
}
