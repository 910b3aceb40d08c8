import { create } from 'zustand';
import { type DeviceChoice, deviceChoices } from '../../src/model/device';
import { Segmented } from '../controls/inputs';

const storageKey = 'device';
const labels: Record<DeviceChoice, string> = { auto: 'Fastest', cpu: 'CPU', gpu: 'GPU' };
const options = deviceChoices.map((value) => ({ value, label: labels[value] }));

/** It belongs to this PC, and so to no recipe. */
export const useDevice = create<DeviceChoice>(
  () => deviceChoices.find((choice) => choice === localStorage.getItem(storageKey)) ?? 'auto',
);
useDevice.subscribe((device) => localStorage.setItem(storageKey, device));

export function DeviceChooser() {
  return (
    <div
      className="row"
      title="Fastest takes the GPU where a short trial shows that it agrees with the CPU and is faster"
    >
      <span className="grow muted">Compute on</span>
      <Segmented
        label="Compute on"
        value={useDevice()}
        options={options}
        onChange={(device) => useDevice.setState(device, true)}
      />
    </div>
  );
}
