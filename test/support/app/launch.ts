import { once } from 'node:events';
import path from 'node:path';
import { _electron, chromium, type JSHandle, type Page } from '@playwright/test';
import { findChromium, findElectron, hasDisplay } from '../../../scripts/runtimes.js';
import { startServe } from './serve';

export interface Running {
  page: Page;
  /** The `electron` module of the main process. Absent in a browser. */
  electron?: JSHandle<typeof import('electron')>;
  close(): Promise<void>;
}

/** WebGL 2 in software, the rest of the page without it (which is faster), and no sandbox, which a container's root user cannot have. */
export const softwareGraphics = [
  '--no-sandbox',
  '--use-gl=angle',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-gpu-compositing',
];

/** WebGPU in software. */
const softwareGpu = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
];

/** `TOMODESK_E2E` is `chromium`, or the path of a packaged app. Without it, Electron if it can run, else Chromium. */
const wanted = process.env.TOMODESK_E2E;
const packaged = wanted && wanted !== 'chromium' && path.resolve(wanted);
const unpackaged = !wanted && hasDisplay && findElectron();

export const usesElectron = Boolean(packaged || unpackaged);

export function findLauncher(): ((home: string) => Promise<Running>) | undefined {
  if (packaged) return (home) => launchElectron(packaged, [], home);
  if (unpackaged) return (home) => launchElectron(unpackaged, ['.'], home);
  const browser = findChromium();
  return browser ? (home) => launchChromium(browser, home) : undefined;
}

async function launchElectron(executablePath: string, args: string[], home: string): Promise<Running> {
  const env = { ...process.env, TOMODESK_HOME: home };
  const application = await _electron.launch({
    executablePath,
    args: [...args, ...softwareGraphics, ...softwareGpu],
    env,
  });
  const exited = once(application.process(), 'exit');
  const page = await application.firstWindow();
  // Playwright finds the module through `process.getBuiltinModule`, which Electron 25 lacks.
  const electron = await application.evaluateHandle((given) =>
    given?.app ? given : process.mainModule.require('electron'),
  );
  const close = async () => {
    await electron.evaluate(({ app, dialog }) => {
      // The first answer to the question about running jobs is to quit.
      dialog.showMessageBox = async () => ({ response: 0 });
      setTimeout(() => app.quit());
    });
    await Promise.all([application.close().catch(() => {}), exited]);
  };
  return { page, electron, close };
}

async function launchChromium(executablePath: string, home: string): Promise<Running> {
  const [server, browser] = await Promise.all([
    startServe(home),
    chromium.launch({ executablePath, args: softwareGraphics }),
  ]);
  const page = await browser.newPage();
  await page.goto(server.address);
  return { page, close: () => browser.close().finally(server.stop) };
}
