// How the iteration, on its thread, shows each step to a watcher and hears a wish to stop.
import { sharedFloats } from '../../compute/task';

/** All in shared memory. */
export interface Board {
  /** The steps that are done, and 1 once the iteration should stop. */
  readonly state: Int32Array;
  readonly misfits: Float32Array;
  readonly field: Float32Array;
}

const [stepsSlot, stopSlot] = [0, 1];

export const createBoard = (iterations: number, unknowns: number): Board => ({
  state: new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT)),
  misfits: sharedFloats(iterations),
  field: sharedFloats(unknowns),
});

export function postStep(board: Board, misfits: readonly number[], field: Float64Array): void {
  board.misfits.set(misfits);
  board.field.set(field);
  Atomics.store(board.state, stepsSlot, misfits.length);
}

export const postedMisfits = ({ misfits, state }: Board): number[] => [
  ...misfits.subarray(0, Atomics.load(state, stepsSlot)),
];

export const askToStop = ({ state }: Board) => Atomics.store(state, stopSlot, 1);

export const isAskedToStop = ({ state }: Board): boolean => Atomics.load(state, stopSlot) === 1;
