import { SingleBar } from 'cli-progress';

const barSteps = 1000;
/** How often a log file gets a line of progress. */
const logIntervalMs = 10_000;

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** Prints rows with their columns lined up. */
export function printTable(rows: readonly (readonly string[])[], indent = ''): void {
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  for (const row of rows) console.log(`${indent}${row.map((cell, i) => cell.padEnd(width(i))).join('  ')}`.trimEnd());
}

/** Shows a bar with the time left on standard error while `work` runs. A log file gets a line now and then. */
export async function withProgress<Result>(
  title: string,
  work: (onProgress: (share: number) => void) => Promise<Result>,
): Promise<Result> {
  const bar = new SingleBar({
    format: `${title} {bar} {percentage}%{left}`,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    noTTYOutput: true,
    notTTYSchedule: logIntervalMs,
    linewrap: true,
  });
  const started = performance.now();
  const quietMs = process.stderr.isTTY ? 0 : logIntervalMs;
  const onProgress = (share: number) => {
    const elapsedMs = performance.now() - started;
    if (elapsedMs < quietMs) return;
    const left = share > 0.01 ? `, ${formatDuration((elapsedMs / 1000) * (1 / share - 1))} left` : '';
    if (bar.isActive) bar.update(share * barSteps, { left });
    else bar.start(barSteps, share * barSteps, { left });
  };
  try {
    return await work(onProgress);
  } finally {
    bar.stop();
  }
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
