import { appendFile, mkdir } from 'node:fs/promises';
import { app, Menu, type MenuItemConstructorOptions, shell } from 'electron';
import { type Command, commandKeys } from '../src/model/desktop';
import { logFileOf } from '../src/workbench/error-log';
import type { Workbench } from '../src/workbench/workbench';

const recentCount = 10;
const separator = { type: 'separator' } as const;

/** Sets the native menu, and keeps its recent scans up to date. */
export function installMenu(workbench: Workbench, send: (command: Command) => void): void {
  let shown: string | undefined;
  const update = async () => {
    const { datasets } = await workbench.library.list();
    const scans = datasets.filter(({ kind }) => kind === 'scan').slice(0, recentCount);
    const listed = JSON.stringify(scans.map(({ id, name }) => [id, name]));
    if (listed === shown) return;
    shown = listed;
    const recent = scans.map(({ id, name }) => ({
      label: name.replaceAll('&', '&&'),
      click: () => send({ name: 'show-dataset', id }),
    }));
    Menu.setApplicationMenu(Menu.buildFromTemplate(menus(workbench.library.home, recent, send)));
  };
  const refresh = () => void update().catch(workbench.logError);
  workbench.changes.on('library', refresh);
  refresh();
}

function menus(
  home: string,
  recent: MenuItemConstructorOptions[],
  send: (command: Command) => void,
): MenuItemConstructorOptions[] {
  // The page handles the keys itself, as it must in a browser, so the menu only shows them.
  const item = (label: string, name: keyof typeof commandKeys): MenuItemConstructorOptions => ({
    label,
    accelerator: commandKeys[name].replace('Ctrl', 'CommandOrControl'),
    registerAccelerator: false,
    click: () => send({ name }),
  });
  const file = [
    item('Open a File…', 'open-file'),
    item('Open a Folder…', 'open-folder'),
    { label: 'Recent Scans', enabled: recent.length > 0, submenu: recent },
    { label: 'Try a Sample', click: () => send({ name: 'try-sample' }) },
    separator,
  ];
  const developer = app.isPackaged ? [] : ([separator, { role: 'reload' }, { role: 'toggleDevTools' }] as const);
  return [
    ...(process.platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: [...file, { role: 'quit' }] },
    {
      label: '&Edit',
      submenu: [
        item('Undo', 'undo'),
        item('Redo', 'redo'),
        separator,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: '&View',
      submenu: [
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        separator,
        { role: 'togglefullscreen' },
        ...developer,
      ],
    },
    {
      label: '&Help',
      submenu: [
        item('Keys and Mouse', 'shortcuts'),
        { label: 'Open the Log', click: () => openLog(home) },
        { label: 'Open the Library’s Folder', click: () => shell.openPath(home) },
        separator,
        { role: 'about' },
      ],
    },
  ];
}

async function openLog(home: string): Promise<void> {
  await mkdir(home, { recursive: true });
  await appendFile(logFileOf(home), '');
  await shell.openPath(logFileOf(home));
}
