import { type BrowserWindow, dialog, type IpcMainEvent, type IpcMainInvokeEvent, ipcMain, shell } from 'electron';
import { channels } from '../preload/channels';
import type { Command, PathRequest } from '../src/model/desktop';
import { pathOf } from '../src/workbench/library/dataset';
import type { Workbench } from '../src/workbench/workbench';
import { pageAddress, type Requests } from './protocol';

const isFromPage = (event: IpcMainEvent | IpcMainInvokeEvent) => event.senderFrame?.url.startsWith(pageAddress);

/** The main process's end of the preload script. It returns the way to send the page a command. */
export function connectBridge(window: BrowserWindow, workbench: Workbench, requests: Requests) {
  const on = (channel: string, listener: (argument: string) => void) =>
    ipcMain.on(channel, (event, argument) => isFromPage(event) && listener(String(argument)));

  ipcMain.handle(channels.choosePath, (event, request) =>
    isFromPage(event) ? choosePath(window, request) : undefined,
  );
  on(channels.abortRequest, requests.abort);
  on(channels.showInFolder, (id) => {
    workbench.library.get(id).then((dataset) => shell.showItemInFolder(pathOf(dataset)), workbench.logError);
  });

  // Commands wait while the page loads.
  let waiting: Command[] | undefined = [];
  const send = (command: Command): void => {
    if (waiting) waiting.push(command);
    else window.webContents.send(channels.command, command);
  };
  on(channels.listening, () => {
    const commands = waiting ?? [];
    waiting = undefined;
    commands.forEach(send);
  });
  window.webContents.on('did-start-loading', () => {
    waiting ??= [];
    requests.abortAll();
  });
  return send;
}

async function choosePath(window: BrowserWindow, { kind, title, name }: PathRequest): Promise<string | undefined> {
  if (kind === 'save') {
    const { filePath } = await dialog.showSaveDialog(window, {
      title,
      defaultPath: name,
      properties: ['showOverwriteConfirmation'],
    });
    return filePath || undefined;
  }
  const properties = kind === 'file' ? (['openFile'] as const) : (['openDirectory', 'createDirectory'] as const);
  const { filePaths } = await dialog.showOpenDialog(window, { title, properties: [...properties] });
  return filePaths.at(0);
}
