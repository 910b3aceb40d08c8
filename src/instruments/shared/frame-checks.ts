import { InputError } from '../../model/errors';
import type { Scan } from '../../model/scan';

/** For a method that cannot work on a part of the frames. `frames` names them, such as `transducers`. */
export function refuseUnfinished({ plannedFrames }: Scan, taken: number, frames: string): void {
  if (plannedFrames !== undefined && taken < plannedFrames)
    throw new InputError(`The image needs all ${plannedFrames} ${frames}, and the scan has ${taken} so far.`);
}

export function checkFrameIndex(index: number, count: number, frame: string): void {
  if (!(index >= 0 && index < count)) throw new InputError(`There is no ${frame} ${index}. The last is ${count - 1}.`);
}
