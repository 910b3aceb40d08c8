import { fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { builtFile, isPackaged } from '../built-file';
import type { ConnectGpu } from './protocol';

/** Reaches the GPU from Node. Electron forbids the foreign memory that Dawn reads results through, and has its own way. */
export const connectDawn: ConnectGpu = (listener) => {
  if (isPackaged()) {
    const fault = 'the command line of the packaged app has no GPU path, unlike its window and the npm package';
    return { send: () => listener({ fault }), close: () => {} };
  }
  const child = fork(builtFile('gpu.cjs'), {
    serialization: 'advanced',
    execArgv: [],
    // Drivers print what they probe and do not find.
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  child.on('message', listener);
  child.on('error', ({ message }) => listener({ fault: message }));
  child.on('exit', (status, signal) => listener({ fault: `its process ended with ${signal ?? `status ${status}`}` }));
  return { send: (request) => void child.send(request), close: () => void child.kill('SIGKILL') };
};

/** Linux shows at no cost that a server has no card. The last is that of Windows, seen from its Linux subsystem. */
export const mayHaveCard = (): boolean =>
  process.platform !== 'linux' || ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'].some((device) => existsSync(device));
