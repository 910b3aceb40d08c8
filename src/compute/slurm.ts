// Slurm's commands. No shell stands between them and us, so a path stays one word whatever it holds.
import { execFile } from 'node:child_process';
import { InputError } from '../model/errors';

export interface ArrayRequest {
  /** A shell script, and the words that it gets as its arguments. */
  readonly script: string;
  readonly words: readonly string[];
  readonly indices: readonly number[];
}

export interface Scheduler {
  /** Gives the job's id. */
  submit(request: ArrayRequest): Promise<string>;
  /** Slurm's state of each task that it still knows. Nothing if it does not answer just now. */
  states(jobId: string): Promise<ReadonlyMap<number, string> | undefined>;
  cancel(jobId: string): Promise<void>;
}

export interface Allocation {
  readonly partition?: string;
  readonly account?: string;
  /** The limit for one task, as `sbatch --time` takes it. */
  readonly time?: string;
  /** A whole node if absent. */
  readonly threads?: number;
  /** For a task's arrays. */
  readonly memoryBytes?: number;
}

const endStates = [
  'COMPLETED',
  'FAILED',
  'CANCELLED',
  'TIMEOUT',
  'NODE_FAIL',
  'OUT_OF_MEMORY',
  'PREEMPTED',
  'BOOT_FAIL',
  'DEADLINE',
];

export const hasEnded = (state: string | undefined): boolean => state === undefined || endStates.includes(state);

const mebibyte = 2 ** 20;
/** What the runtime takes beyond the arrays. */
const overhead = { bytes: 400 * mebibyte, share: 0.25 };

export function slurmScheduler(allocation: Allocation): Scheduler {
  return {
    async submit({ script, words, indices }) {
      const options = [...optionsOf(allocation), `--array=${indices.join(',')}`];
      const { output, fault } = await run('sbatch', [...options, script, ...words]);
      const jobId = /^(\d+)(;.*)?$/m.exec(output)?.[1];
      if (jobId === undefined) throw new InputError(`Slurm did not take the job: ${fault ?? output}`);
      return jobId;
    },
    async states(jobId) {
      const { output, fault } = await run('squeue', [
        '--noheader',
        '--array',
        '--states=all',
        `--jobs=${jobId}`,
        '--format=%K %T',
      ]);
      if (fault !== undefined) return /invalid job id/i.test(fault) ? new Map() : undefined;
      return new Map([...output.matchAll(/^(\d+) (\w+)/gm)].map(([, index, state]) => [Number(index), state]));
    },
    async cancel(jobId) {
      const { fault } = await run('scancel', [jobId]);
      if (fault !== undefined)
        throw new InputError(`The Slurm job ${jobId} may still run: ${fault} Try "scancel ${jobId}".`);
    },
  };
}

/** The script keeps its own log, since Slurm would read a % or a \ in the log's path as a pattern. */
function optionsOf({ partition, account, time, threads, memoryBytes }: Allocation): string[] {
  const mem = memoryBytes && `${Math.ceil((memoryBytes * (1 + overhead.share) + overhead.bytes) / mebibyte)}M`;
  const chosen = Object.entries({ partition, account, time, 'cpus-per-task': threads, mem });
  return [
    ...['--parsable', '--job-name=tomodesk', '--nodes=1', '--ntasks=1', '--output=/dev/null'],
    ...(threads === undefined ? ['--exclusive'] : []),
    ...chosen.flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`])),
  ];
}

/** Within a task: the cores that Slurm gave it, and the bytes of arrays that fit in its memory, where it says so. */
export function allocatedResources(env = process.env): Pick<Allocation, 'threads' | 'memoryBytes'> {
  const threads = Number(env.SLURM_CPUS_ON_NODE) || undefined;
  const granted = mebibyte * (Number(env.SLURM_MEM_PER_NODE) || Number(env.SLURM_MEM_PER_CPU) * (threads ?? 1));
  const memoryBytes = Math.max(granted / 4, (granted - overhead.bytes) / (1 + overhead.share));
  return { threads, memoryBytes: Math.floor(memoryBytes) || undefined };
}

function run(program: string, words: readonly string[]): Promise<{ output: string; fault?: string }> {
  // A user's own defaults for squeue and scancel could hide our job from them.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));
  return new Promise((resolve, reject) => {
    execFile(program, words, { env, maxBuffer: 2 ** 26 }, (error, output, errors) => {
      if (error?.code === 'ENOENT')
        reject(
          new InputError(`${program} is not installed here. Use --slurm on a node that can submit to the cluster.`),
        );
      else resolve({ output, fault: error ? errors.trim().replace(/\s*\n\s*/g, ' ') || error.message : undefined });
    });
  });
}
