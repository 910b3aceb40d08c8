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

/** A slice whose values span this many times the window shows that the window was fitted to one of only air. */
const outgrownFactor = 4;

const widthOf = ([low, high]: GreyWindow) => high - low;

/** The preview's locked grey scale. It is fitted to the first picture, and again only where it would be useless. */
export function useGrey({ pictures, isOutdated }: SlicePictures): Grey {
  const { session } = useScan();
  const window = useSessionState((state) => state.grey?.window);
  const scale = JSON.stringify([useFieldPlan().value?.header.valueUnit, useRecipe().settings.setup]);
  const whole = isOutdated ? undefined : pictures.at(0);
  useEffect(() => {
    if (!whole) return;
    const { grey, level } = session.store.getState();
    const fitted = autoWindow(whole.values);
    const isOtherSlice = grey?.fittedAt !== undefined && grey.fittedAt !== level;
    if (grey?.scale !== scale || (isOtherSlice && widthOf(fitted) > outgrownFactor * widthOf(grey.window))) {
      session.set({ grey: { scale, window: fitted, fittedAt: level } });
    }
  }, [session, scale, whole]);
  const set = (chosen: GreyWindow) => session.set({ grey: { scale, window: chosen } });
  const sharpest = pictures.at(-1);
  return { window, set, fit: () => sharpest && set(autoWindow(sharpest.values)) };
}
