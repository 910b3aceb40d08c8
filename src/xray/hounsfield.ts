import { defineTask } from '../compute/task';

/** The attenuations, in the result's unit, that become 0 HU and −1000 HU. */
export interface HounsfieldScale {
  readonly water: number;
  readonly air: number;
}

export const hounsfieldOf = (attenuation: number, { water, air }: HounsfieldScale): number =>
  (1000 * (attenuation - water)) / (water - air);

/** Converts shared values in place. */
export const toHounsfield = defineTask(
  'xray.hounsfield',
  ({ values, ...scale }: HounsfieldScale & { values: Float32Array }) => {
    for (let i = 0; i < values.length; i++) values[i] = hounsfieldOf(values[i], scale);
  },
);
