import { useMemo } from 'react';
import type { GreyWindow } from '../../viewers/image/picture';
import { landmarksOf, presetFor, type TransferFunction } from '../../viewers/volume/raycast/transfer-function';
import { useInspected, useView } from '../inspected';

interface Rendering {
  readonly transfer: TransferFunction;
  readonly isoValue: number;
  readonly peakWindow: GreyWindow;
}

/** What the operator has set, or else what the histogram suggests. */
export function useRendering(): Rendering | undefined {
  const { histogram } = useInspected();
  const { preset, transfer, isoValue, peakWindow } = useView('preset', 'transfer', 'isoValue', 'peakWindow');
  return useMemo(() => {
    if (!histogram) return undefined;
    const { air, material, densest } = landmarksOf(histogram);
    return {
      transfer: transfer ?? presetFor(preset, histogram),
      isoValue: isoValue ?? (air + material) / 2,
      peakWindow: peakWindow ?? [air + 0.1 * (material - air), densest],
    };
  }, [histogram, preset, transfer, isoValue, peakWindow]);
}
