/** What computes a reconstruction. `auto` takes the GPU only where a trial shows that it is right and faster. */
export const deviceChoices = ['auto', 'cpu', 'gpu'] as const;

export type DeviceChoice = (typeof deviceChoices)[number];
