import { mkdtemp, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { test as base, expect, type Page } from '@playwright/test';
import { findLauncher, type Running } from './launch';

export { expect };

const launch = findLauncher();
const noWindow = 'SKIPPED: the browser tests need Electron with a display, or a Chromium (set CHROMIUM to its path).';

/** The app on an empty library of its own, at 1366 × 768. An uncaught error in the page fails the test. */
export class App {
  running!: Running;
  readonly pageErrors: string[] = [];

  /** `folder` is for the test's own files, and is deleted afterwards. */
  constructor(readonly folder: string) {}

  get page(): Page {
    return this.running.page;
  }

  get home(): string {
    return path.join(this.folder, 'library');
  }

  async start(): Promise<void> {
    if (!launch) throw new Error(noWindow);
    this.running = await launch(this.home);
    this.page.on('pageerror', (error) => this.pageErrors.push(error.stack ?? error.message));
    await this.page.setViewportSize({ width: 1366, height: 768 });
    await expect(this.page.getByRole('region', { name: 'Library' })).toBeVisible();
  }

  async restart(): Promise<void> {
    await this.running.close();
    await this.start();
  }

  /** Does something that asks for a path, and answers the native dialog or the browser's picker. */
  async choosingPath(chosen: string, ask: () => Promise<unknown>): Promise<void> {
    await this.running.electron?.evaluate(({ dialog }, filePath) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, chosen);
    await ask();
    if (this.running.electron) return;
    await expect(this.page.getByLabel('Folder', { exact: true })).not.toHaveValue('');
    await this.page.getByLabel('Name or full path').fill(chosen);
    await this.page.getByLabel('Name or full path').press('Enter');
  }

  /** Opens a scan or a volume through the library's menu. */
  async open(file: string): Promise<void> {
    await this.page.getByRole('region', { name: 'Library' }).getByRole('button', { name: 'Open', exact: true }).click();
    await this.choosingPath(file, () => this.page.getByRole('menuitem', { name: 'Open a file…' }).click());
  }

  /** With `SCREENSHOTS` set to a folder, saves the window there as NAME.png. */
  async screenshot(name: string): Promise<void> {
    const folder = process.env.SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: path.join(folder, `${name}.png`) });
  }
}

export const test = base.extend<{ app: App }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  app: async ({}, use, testInfo) => {
    if (!launch && !process.env.TOMODESK_E2E) {
      console.warn(noWindow);
      testInfo.skip(true, noWindow);
    }
    const app = new App(await mkdtemp(path.join(os.tmpdir(), 'tomodesk-e2e-')));
    await app.start();
    await use(app);
    if (testInfo.status !== testInfo.expectedStatus) {
      await app.page.screenshot({ path: testInfo.outputPath('failure.png') }).catch(() => {});
    }
    await app.running.close();
    await rm(app.folder, { recursive: true, force: true });
    expect(app.pageErrors).toEqual([]);
  },
});
