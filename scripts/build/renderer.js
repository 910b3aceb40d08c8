import react from '@vitejs/plugin-react';
import { build } from 'vite';
import { licences } from './licences.js';

/** The window, for Chromium 114, the oldest that a supported Electron carries. */
export const rendererOptions = {
  configFile: false,
  root: 'renderer',
  plugins: [react(), licences()],
  logLevel: 'warn',
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    target: 'chrome114',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1500,
  },
};

export async function buildRenderer() {
  await build(rendererOptions);
}
