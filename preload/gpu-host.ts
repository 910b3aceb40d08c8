// The whole of the hidden window that holds the GPU. Its page is empty, and is given nothing.
import { ipcRenderer } from 'electron';
import { hostGpu } from '../src/compute/gpu/host';
import { channels } from './channels';

const take = hostGpu(
  async () => navigator.gpu,
  (reply) => ipcRenderer.send(channels.gpu, reply),
);
ipcRenderer.on(channels.gpu, (_event, request) => take(request));
