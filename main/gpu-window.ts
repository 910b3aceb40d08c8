import { BrowserWindow } from 'electron';
import { channels } from '../preload/channels';
import { builtFile } from '../src/compute/built-file';
import type { ConnectGpu, GpuReply } from '../src/compute/gpu/protocol';
import { messageOf } from '../src/model/errors';
import { emptyPageAddress } from './protocol';

/** Reaches the GPU through Chromium's own WebGPU, in an empty hidden window that lasts as long as one job. */
export const connectGpuWindow: ConnectGpu = (listener) => {
  const window = new BrowserWindow({
    show: false,
    webPreferences: {
      preload: builtFile('gpu-host.cjs'),
      sandbox: true,
      backgroundThrottling: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.ipc.on(channels.gpu, (_event, reply: GpuReply) => listener(reply));
  webContents.on('render-process-gone', (_event, { reason }) => listener({ fault: `its process ended: ${reason}` }));
  window.on('closed', () => listener({ fault: 'its window was closed' }));
  const loaded = window.loadURL(emptyPageAddress);
  return {
    send(request) {
      loaded
        .then(() => webContents.send(channels.gpu, request))
        .catch((error) => listener({ fault: messageOf(error) }));
    },
    close() {
      if (!window.isDestroyed()) window.destroy();
    },
  };
};
