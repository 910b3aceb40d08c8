// What the benchmarks share. Each compares two things in one run, since a time alone says little about another machine.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** An empty folder that is removed when the benchmark ends. */
export function benchFolder() {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'tomodesk-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a whole command on two cores, and gives its seconds and its peak memory in bytes. It needs Linux and GNU time. */
export function timeCommand(command, args) {
  const started = performance.now();
  const run = spawnSync('taskset', ['-c', '0,1', '/usr/bin/time', '-f', '%M', command, ...args.map(String)], {
    encoding: 'utf8',
    env: { ...process.env, OMP_NUM_THREADS: '2', TOMODESK_DEVICE: 'cpu' },
    maxBuffer: 2 ** 28,
  });
  if (run.status !== 0) throw new Error(`${command} failed: ${run.error?.message ?? run.stderr}`);
  return {
    seconds: (performance.now() - started) / 1000,
    peakBytes: 1024 * Number(run.stderr.trim().split('\n').at(-1)),
  };
}

export const timeTomodesk = (args) => timeCommand(process.execPath, ['dist/cli.cjs', ...args]);

export async function secondsOf(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** Prints a figure beside its target. A miss fails the benchmark. */
export function report(what, value, { atLeast = Number.NEGATIVE_INFINITY, atMost = Number.POSITIVE_INFINITY } = {}) {
  const holds = value >= atLeast && value <= atMost;
  const bounds = [Number.isFinite(atLeast) && `at least ${atLeast}`, Number.isFinite(atMost) && `at most ${atMost}`];
  const target = bounds.filter(Boolean).join(', ');
  console.log(
    `${target ? (holds ? 'ok  ' : 'MISS') : '    '} ${what}: ${Number(value.toPrecision(3))}${target && ` (${target})`}`,
  );
  if (!holds) process.exitCode = 1;
}
