import { automaticWindow, type Histogram, quantile } from '../../src/analysis/histogram';
import type { VolumeHeader } from '../../src/model/volume';
import { aboutZero } from '../viewers/declared/scales';
import type { GreyWindow } from '../viewers/image/picture';

/** The histogram is of binned voxels, which have less noise than those shown. Without room, material would burn out. */
const headroom = 0.1;

/** The window that a volume opens with, in round numbers. */
export function fittedWindow(histogram: Histogram | undefined, { quantity, colourMap }: VolumeHeader): GreyWindow {
  if (!histogram) return [0, 1];
  const [lowest, high] = automaticWindow(histogram);
  // Nothing attenuates less than air, so a long dark tail is an artefact, and would turn the air grey.
  const dark = quantile(histogram, 0.05);
  const low =
    quantity === 'Attenuation' && dark < 0 && high > 0 ? Math.max(lowest, dark - headroom * (high - dark)) : lowest;
  const step = 10 ** (Math.floor(Math.log10(high - low)) - 2);
  const rounded = (limit: number) => Number((Math.round(limit / step) * step).toPrecision(12));
  const window = [rounded(low), rounded(high + headroom * (high - low))] as const;
  return colourMap === 'Blue to red' ? aboutZero(window) : window;
}
