import { BrowserWindow, dialog, screen } from 'electron';
import { builtFile } from '../src/compute/built-file';
import type { Workbench } from '../src/workbench/workbench';
import { pageAddress } from './protocol';

/** The one window: sandboxed, with no navigation, no new windows and no permissions. */
export function createWindow(workbench: Workbench): BrowserWindow {
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    width: Math.min(width, 1680),
    height: Math.min(height, 1000),
    minWidth: 1000,
    minHeight: 600,
    backgroundColor: '#14161a',
    icon: builtFile('..', 'assets', 'icon.png'),
    // The spelling checker would fetch its dictionaries from the network.
    webPreferences: { preload: builtFile('preload.cjs'), sandbox: true, contextIsolation: true, spellcheck: false },
  });
  const { webContents } = window;
  webContents.session.setSpellCheckerLanguages([]);
  webContents.session.setPermissionRequestHandler((_page, _permission, grant) => grant(false));
  webContents.session.setPermissionCheckHandler(() => false);
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event, address) => {
    if (address !== pageAddress) event.preventDefault();
  });
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit') void recoverFromCrash(window, workbench, reason);
  });
  askBeforeClosing(window, workbench);
  void window.loadURL(pageAddress);
  return window;
}

async function recoverFromCrash(window: BrowserWindow, workbench: Workbench, reason: string): Promise<void> {
  workbench.logError(new Error(`The window's process ended: ${reason}`));
  await dialog.showMessageBox(window, {
    type: 'error',
    message: 'The window stopped working.',
    detail: 'Your library is safe, and jobs keep running.',
    buttons: ['Reload'],
  });
  if (!window.isDestroyed()) window.reload();
}

function askBeforeClosing(window: BrowserWindow, { jobs }: Workbench): void {
  window.on('close', async (event) => {
    const count = jobs.activeCount;
    if (count === 0) return;
    event.preventDefault();
    const { response } = await dialog.showMessageBox(window, {
      type: 'question',
      message: count === 1 ? 'A job is still running.' : `${count} jobs are not done yet.`,
      detail: 'If you quit, unfinished jobs are listed at the next start, where a reconstruction can be resumed.',
      buttons: ['Quit', 'Keep working'],
      defaultId: 1,
      cancelId: 1,
    });
    if (response === 0) window.destroy();
  });
}
