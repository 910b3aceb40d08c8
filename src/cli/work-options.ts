import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Work } from '../compute/resources';
import { withResources } from '../compute/thread-pool';
import { parseBytes } from '../model/bytes';
import { type DeviceChoice, deviceChoices } from '../model/device';

export interface WorkOptions {
  readonly threads?: number;
  readonly memory?: number;
  readonly device?: DeviceChoice;
}

const mostThreads = 1024;

export function addWorkOptions(command: Command): Command {
  return command
    .option('--threads <count>', 'worker threads (default: one for each core)', parseThreads)
    .option('--memory <size>', 'the most that arrays may take, such as 2G (default: half of what is free)', parseBytes);
}

export const deviceOption = (): Option =>
  new Option('--device <device>', 'what computes; auto takes a GPU that proves right and faster')
    .choices(deviceChoices)
    .default('auto')
    .env('TOMODESK_DEVICE');

function parseThreads(text: string): number {
  const count = Number(text);
  if (Number.isInteger(count) && count >= 1 && count <= mostThreads) return count;
  throw new InvalidArgumentError(`Give a whole number from 1 to ${mostThreads}.`);
}

/** Runs `use` with a pool. Ctrl+C cancels it, so that it can tidy up; a second Ctrl+C ends the process. */
export async function withWork<Result>(options: WorkOptions, use: (work: Work) => Promise<Result>): Promise<Result> {
  const interrupt = new AbortController();
  const cancel = () => interrupt.abort();
  process.once('SIGINT', cancel).once('SIGTERM', cancel);
  const onGpu = (name: string) => console.error(`device: ${name}`);
  try {
    return await withResources({ threads: options.threads, memoryBytes: options.memory }, (resources) =>
      use({ ...resources, device: options.device, onGpu, signal: interrupt.signal }),
    );
  } finally {
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
  }
}
