import { clamp } from '../../src/math/scalar';
import { positionAt } from '../../src/model/grid';
import { useField } from './requests';
import { useScan, useSessionState } from './session';

/** The previewed slice, counted in the field of view, with its height and the way to choose another. */
export function useSliceChoice() {
  const { session } = useScan();
  const field = useField();
  const level = useSessionState((state) => state.level);
  const count = field?.size[2] ?? 1;
  const index = Math.floor(level * count);
  const choose = (slice: number) => session.set({ level: (clamp(slice, 0, count - 1) + 0.5) / count });
  return { index, last: count - 1, height: field ? positionAt(field, 2, index) : 0, choose };
}
