// For instruments whose readings are numbered channels, any of which may be dead or switched off by the operator.
import { z } from 'zod';
import { InputError } from '../../model/errors';
import { type Action, countingAxis } from '../raw-data';

export const channelList = z
  .array(z.int().min(1))
  .default([])
  .meta({ accepts: 'a list of channel numbers, such as [3,17]' });

export const excludeSchema = channelList.meta({
  title: 'Switched off',
  description: 'The channels to leave out, counted from 1. A click on a channel in the raw data adds or removes it',
});

/** What a click on a channel does. `channel` counts from 0. */
export function switchChannel(exclude: readonly number[], channel: number): Action {
  const others = exclude.filter((number) => number !== channel + 1);
  return {
    settings: { exclude: others.length < exclude.length ? others : [...others, channel + 1].sort((a, b) => a - b) },
  };
}

const mostListed = 12;

/** Channels that count from 0, as the operator numbers them. */
export function listChannels(channels: readonly number[]): string {
  const listed = channels.slice(0, mostListed).map((channel) => channel + 1);
  return listed.join(', ') + (channels.length > mostListed ? ` and ${channels.length - mostListed} more` : '');
}

/** The channels, from 0, that have a reading and are not switched off, and a warning that names the dead ones. */
export function channelsInUse(hasReading: readonly boolean[], exclude: readonly number[]) {
  const unknown = exclude.find((number) => number > hasReading.length);
  if (unknown) throw new InputError(`exclude names channel ${unknown}, but the last is ${hasReading.length}.`);
  const switchedOn = hasReading.flatMap((_, channel) => (exclude.includes(channel + 1) ? [] : channel));
  const dead = switchedOn.filter((channel) => !hasReading[channel]);
  return {
    used: switchedOn.filter((channel) => hasReading[channel]),
    warnings: dead.length > 0 ? [`Channels without a usable reading are left out: ${listChannels(dead)}.`] : [],
  };
}

/** Checks a simulator's list of faulty channels, which count from 1. */
export function checkChannels(control: string, numbers: readonly number[], count: number): void {
  const unknown = numbers.find((number) => number > count);
  if (unknown) throw new InputError(`${control} names channel ${unknown}, but the last is ${count}.`);
}

export const channelHint = 'Click a channel to switch it off or on';

/** The start of a view of curves over the channels, in which a click switches one. */
export const curvesByChannel = (title: string, count: number, exclude: readonly number[]) => ({
  kind: 'curves' as const,
  x: countingAxis(title, count),
  actions: Array.from({ length: count }, (_, channel) => switchChannel(exclude, channel)),
});

/** A curve with gaps at all other channels. */
export function onlyAt(channels: readonly number[], values: Float64Array): Float32Array {
  const curve = new Float32Array(values.length).fill(Number.NaN);
  for (const channel of channels) curve[channel] = values[channel];
  return curve;
}
