import { protocol } from 'electron';
import { requestIdHeader } from '../src/model/desktop';
import { createApp } from '../src/workbench/api/app';
import type { Workbench } from '../src/workbench/workbench';

export const pageAddress = 'app://tomodesk/';
export const emptyPageAddress = 'app://empty/';

const emptyPageHeaders = { 'Content-Type': 'text/html', 'Content-Security-Policy': "default-src 'none'" };

/** Call it before the app is ready. */
export function registerScheme(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true };
  protocol.registerSchemesAsPrivileged([{ scheme: 'app', privileges }]);
}

export interface Requests {
  abort(id: string): void;
  /** For when the page goes away. */
  abortAll(): void;
}

/** Serves the window and the API on `app://`, with no port. Each request gets a signal that the page can abort. */
export function serveWorkbench(workbench: Workbench): Requests {
  const app = createApp(workbench);
  const running = new Map<string, AbortController>();
  protocol.handle('app', async (original) => {
    const { url, method, headers } = original;
    if (url === emptyPageAddress) return new Response('<!doctype html>', { headers: emptyPageHeaders });
    const id = headers.get(requestIdHeader);
    if (id === null) return app.fetch(original);
    const controller = new AbortController();
    const body = original.body && (await original.arrayBuffer());
    const request = new Request(url, { method, headers, body });
    // Node 18 follows a signal given to the constructor only weakly, and loses it to the garbage collector.
    Object.defineProperty(request, 'signal', { value: controller.signal });
    running.set(id, controller);
    const response = await app.fetch(request);
    if (response.headers.get('Content-Type') !== 'text/event-stream') running.delete(id);
    return response;
  });
  const abort = (id: string) => {
    running.get(id)?.abort();
    running.delete(id);
  };
  return { abort, abortAll: () => [...running.keys()].forEach(abort) };
}
