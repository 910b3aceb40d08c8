import { useMemo } from 'react';
import { landmarksOf, presetFor, type TransferFunction } from '../../viewers/volume/raycast/transfer-function';
import { useInspected, useView } from '../inspected';

/** What the operator has set, or else what the histogram suggests. */
export function useRendering(): { transfer: TransferFunction; isoValue: number } | undefined {
  const { histogram } = useInspected();
  const { preset, transfer, isoValue } = useView('preset', 'transfer', 'isoValue');
  const suggested = useMemo(
    () => histogram && { transfer: presetFor(preset, histogram), ...landmarksOf(histogram) },
    [histogram, preset],
  );
  return (
    suggested && {
      transfer: transfer ?? suggested.transfer,
      isoValue: isoValue ?? (suggested.air + suggested.material) / 2,
    }
  );
}
