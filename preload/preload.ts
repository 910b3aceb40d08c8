import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Command, Desktop } from '../src/model/desktop';
import { channels } from './channels';

const desktop: Desktop = {
  choosePath: (request) => ipcRenderer.invoke(channels.choosePath, request),
  // `File.path` went in Electron 32, and `webUtils` came in 29.
  pathOfFile: (file) => webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path,
  showInFolder: (datasetId) => ipcRenderer.send(channels.showInFolder, datasetId),
  abortRequest: (requestId) => ipcRenderer.send(channels.abortRequest, requestId),
  onCommand(listener) {
    const forward = (_event: unknown, command: Command) => listener(command);
    ipcRenderer.on(channels.command, forward);
    ipcRenderer.send(channels.listening);
    return () => void ipcRenderer.removeListener(channels.command, forward);
  },
};

contextBridge.exposeInMainWorld('desktop', desktop);
