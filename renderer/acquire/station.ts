import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { Pace } from '../../src/instruments/simulated-driver';
import type { Settings } from '../../src/model/recipe';
import type { Command, DeviceState } from '../../src/workbench/acquire/device-states';
import type { StationStatus } from '../../src/workbench/acquire/station';
import { api, receive, until } from '../api/client';
import { queries } from '../api/queries';

const routes = api.acquire.instruments[':id'];
const busyPollMs = 100;
const idlePollMs = 1000;

export const stateTitles: Record<DeviceState, string> = {
  off: 'Off',
  'warming-up': 'Warming up',
  ready: 'Ready',
  calibrating: 'Calibrating',
  acquiring: 'Acquiring',
  paused: 'Paused',
  fault: 'Fault',
};

export const isBeamOn = (state?: DeviceState): boolean =>
  state === 'warming-up' || state === 'calibrating' || state === 'acquiring';

/** Whether the machine is bound to the controls that it was last given. */
export const isEngaged = ({ state, scan }: StationStatus): boolean =>
  state === 'calibrating' || scan?.isClosed === false;

export const useInstruments = () =>
  useQuery({ queryKey: ['acquire', 'instruments'], queryFn: () => receive(api.acquire.instruments.$get()) });

const statusKey = (id: string) => ['acquire', 'status', id];

export const useStatus = (id: string): StationStatus | undefined =>
  useQuery({
    queryKey: statusKey(id),
    queryFn: () => receive(routes.$get({ param: { id } })),
    refetchInterval: ({ state }) => (isBeamOn(state.data?.state) ? busyPollMs : idlePollMs),
    staleTime: 0,
  }).data;

/** What a scan with these controls would be. The last answer stays until the next is in. */
export const usePlan = (id: string, controls: Settings) =>
  useQuery({
    queryKey: ['acquire', 'plan', id, controls],
    queryFn: ({ signal }) => receive(routes.plan.$post({ param: { id }, json: { controls } }, until(signal))),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });

export type Plan = NonNullable<ReturnType<typeof usePlan>['data']>;

/** Asks anew rather than taking the answer's status, which a poll that is under way could overwrite. */
async function refresh(id: string): Promise<void> {
  await queries.invalidateQueries({ queryKey: statusKey(id) });
}

export async function give(id: string, command: Command, controls: Settings): Promise<void> {
  await receive(routes.command.$post({ param: { id }, json: { command, controls } }));
  await refresh(id);
}

export async function adjust(id: string, change: { pace?: Pace; isDoorOpen?: boolean }): Promise<void> {
  await receive(routes.$patch({ param: { id }, json: change }));
  await refresh(id);
}
