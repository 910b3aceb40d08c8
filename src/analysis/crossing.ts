/**
 * The fractional index at which values first fall below a level, walking from `start` in steps of 1 or −1.
 * Nothing if they never do.
 */
export function fallBelow(values: ArrayLike<number>, level: number, start = 0, step = 1): number | undefined {
  for (let i = start; i + step >= 0 && i + step < values.length; i += step) {
    const [here, next] = [values[i], values[i + step]];
    if (here >= level && next < level) return i + (step * (here - level)) / (here - next);
  }
  return undefined;
}
