import { defineTask } from '../compute/task';

/** The attenuations, in the result's unit, that become 0 HU and −1000 HU. */
export interface HounsfieldScale {
  readonly water: number;
  readonly air: number;
}

/** Converts shared values in place. */
export const toHounsfield = defineTask(
  'xray.hounsfield',
  ({ values, water, air }: HounsfieldScale & { values: Float32Array }) => {
    for (let i = 0; i < values.length; i++) values[i] = (1000 * (values[i] - water)) / (water - air);
  },
);
