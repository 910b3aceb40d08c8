/// <reference types="vite/client" />

interface Window {
  /** Present in Electron only. */
  readonly desktop?: import('../src/model/desktop').Desktop;
}
