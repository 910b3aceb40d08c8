import path from 'node:path';
import { app, dialog, nativeTheme } from 'electron';
import { messageOf } from '../src/model/errors';
import { version } from '../src/model/version';
import { defaultHome } from '../src/workbench/library/home';
import { defaultResources, openWorkbench } from '../src/workbench/workbench';
import { connectBridge } from './bridge';
import { connectGpuWindow } from './gpu-window';
import { installMenu } from './menu';
import { registerScheme, serveWorkbench } from './protocol';
import { createWindow } from './window';

/** The files named on a command line. Unpackaged, the first word that is no flag is the app's own folder. */
function pathsIn(argv: readonly string[], folder: string): string[] {
  const words = argv.slice(1).filter((word) => !word.startsWith('-'));
  return words.map((word) => path.resolve(folder, word)).filter((file) => file !== app.getAppPath());
}

async function start(): Promise<void> {
  const toOpen = pathsIn(process.argv, process.cwd());
  let open = (paths: string[]): void => void toOpen.push(...paths);
  app.on('open-file', (event, file) => {
    event.preventDefault();
    open([file]);
  });
  app.on('second-instance', (_event, argv, folder) => open(pathsIn(argv, folder)));

  const resources = { ...defaultResources(), connectGpu: connectGpuWindow };
  const [workbench] = await Promise.all([openWorkbench({ resources }), app.whenReady()]);
  process.on('uncaughtException', workbench.logError).on('unhandledRejection', workbench.logError);
  nativeTheme.themeSource = 'dark';
  app.setAboutPanelOptions({
    applicationName: 'Tomodesk',
    applicationVersion: version,
    copyright:
      'MIT licence. X-ray attenuation after Elam, Ravel and Sieber (2002), as compiled in XrayDB by M. Newville.',
  });
  const requests = serveWorkbench(workbench);
  const window = createWindow(workbench);
  const send = connectBridge(window, workbench, requests);
  installMenu(workbench, send);

  open = (paths) => {
    if (window.isMinimized()) window.restore();
    window.focus();
    send({ name: 'open-paths', paths });
  };
  if (toOpen.length > 0) open(toOpen);

  window.on('closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    requests.abortAll();
    void workbench.close().finally(() => app.exit());
  });
}

/** Opens the window, or hands the files to the instance that has this library open. */
export function openDesktop(): void {
  // Lets the 3D view fall back to software on a PC with no usable graphics driver. The window shows only our own page.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader');
  // The lock lies in the profile, so there is one instance for each library.
  app.setPath('userData', path.join(defaultHome(), 'window'));
  if (app.requestSingleInstanceLock()) {
    registerScheme();
    start().catch((error: unknown) => {
      dialog.showErrorBox('Tomodesk cannot start', messageOf(error));
      app.exit(1);
    });
  } else {
    app.quit();
  }
}
