import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { Pool } from '../../src/compute/pool';
import { StageCache } from '../../src/compute/stage-cache';
import runTask from '../../src/workbench/worker';

let queue: Promise<unknown> = Promise.resolve();

/** A pool that runs the source of every task on this thread, one at a time, and copies inputs as a real one does. */
function inlinePool(threads) {
  const execute = (request) => {
    const copy = structuredClone(request);
    const reply = queue.then(() => runTask(copy)).then((output) => structuredClone(output));
    queue = reply.catch(() => {});
    return reply;
  };
  return new Pool({ threads, execute, close: async () => {} });
}

/** Resources for a test. Only the kernels need to have been built. */
export function testWork({ threads = 2, memoryBytes = 2 ** 30, signal = new AbortController().signal } = {}) {
  return { pool: inlinePool(threads), memoryBytes, cache: new StageCache(memoryBytes / 2), signal };
}

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'tomodesk-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
