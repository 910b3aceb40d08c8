import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { type Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { getMimeType } from 'hono/utils/mime';
import { builtFile } from '../../compute/built-file';
import { asInputError, messageOf } from '../../model/errors';
import type { Workbench } from '../workbench';
import { createApi } from './api';

/** The page loads nothing from elsewhere. Inline styles are allowed because the menus and dialogs inject theirs. */
const contentPolicy = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const headers = {
  'Content-Security-Policy': contentPolicy,
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

/** The API and the window's files, as one fetch handler that Electron and `tomodesk serve` both use. */
export function createApp(workbench: Workbench): Hono {
  return new Hono()
    .use(async (c, next) => {
      await next();
      for (const [name, value] of Object.entries(headers)) c.res.headers.set(name, value);
    })
    .route('/api', createApi(workbench))
    .get('/', (c) => windowFile(c, 'index.html'))
    .get('/assets/:name{[\\w-][\\w.-]*}', (c) => windowFile(c, path.join('assets', c.req.param('name'))))
    .notFound((c) => c.json({ error: `There is nothing at ${c.req.path}.` }, 404))
    .onError((error, c) => {
      if (c.req.raw.signal.aborted) return c.json({ error: 'The request was cancelled.' }, 408);
      if (error instanceof HTTPException) return c.json({ error: error.message }, error.status);
      if (asInputError(error)) return c.json({ error: messageOf(error) }, 400);
      workbench.logError(error);
      return c.json({ error: `Tomodesk met a fault of its own: ${messageOf(error)}. The log has the details.` }, 500);
    });
}

async function windowFile(c: Context, name: string): Promise<Response> {
  const content = await readFile(builtFile('renderer', name)).catch(() => undefined);
  if (content === undefined) return c.notFound();
  return c.body(content, 200, { 'Content-Type': getMimeType(name) ?? 'application/octet-stream' });
}
