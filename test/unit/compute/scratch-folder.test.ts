import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createScratchFolder } from '../../../src/compute/scratch-folder';

test('a new scratch folder clears away those of ended processes, and nothing else', async () => {
  const parent = mkdtempSync(path.join(os.tmpdir(), 'tomodesk-test-'));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  const inUse = await createScratchFolder(parent);
  const ended = spawnSync(process.execPath, ['-e', '0']).pid;
  const abandoned = path.basename(inUse).replace(String(process.pid), String(ended));
  const unrelated = `${abandoned} (kept by hand)`;
  for (const name of [abandoned, unrelated]) {
    mkdirSync(path.join(parent, name));
    writeFileSync(path.join(parent, name, 'sinograms'), 'rows');
  }

  const added = await createScratchFolder(parent);
  expect(readdirSync(parent).sort()).toEqual([path.basename(inUse), path.basename(added), unrelated].sort());
});
