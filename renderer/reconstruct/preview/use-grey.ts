import { useEffect } from 'react';
import { windowFor } from '../../viewers/declared/scales';
import type { GreyWindow } from '../../viewers/image/picture';
import { useFieldPlan } from '../requests';
import { useRecipe, useScan, useSessionState } from '../session';
import { useFrame } from './layer-choice';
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
  const { valueUnit, colourMap } = useFieldPlan().value?.header ?? {};
  const scale = JSON.stringify([valueUnit, useRecipe().settings.setup, useSessionState((state) => state.channel)]);
  const frame = useFrame();
  const whole = isOutdated ? undefined : pictures.at(0);
  useEffect(() => {
    if (!whole) return;
    const { grey, level } = session.store.getState();
    const place = frame + level;
    const fitted = windowFor(whole.values, colourMap);
    const isOtherSlice = grey?.fittedAt !== undefined && grey.fittedAt !== place;
    if (grey?.scale !== scale || (isOtherSlice && widthOf(fitted) > outgrownFactor * widthOf(grey.window))) {
      session.set({ grey: { scale, window: fitted, fittedAt: place } });
    }
  }, [session, scale, whole, colourMap, frame]);
  const set = (chosen: GreyWindow) => session.set({ grey: { scale, window: chosen } });
  const sharpest = pictures.at(-1);
  return { window, set, fit: () => sharpest && set(windowFor(sharpest.values, colourMap)) };
}
