import { spawnSync } from 'node:child_process';
import { builtFile } from '../../src/compute/built-file';

/** Runs the built command line. */
export function tomodesk(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [builtFile('cli.cjs'), ...args.map(String)], {
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}
