import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono, type MiddlewareHandler } from 'hono';
import { InputError } from '../../model/errors';
import type { Workbench } from '../workbench';
import { createApp } from './app';

export interface Server {
  /** What to open in a browser, token included. */
  readonly address: string;
  close(): Promise<void>;
}

/** Serves the app on loopback, behind a random token. Port 0 takes any that is free. */
export async function startServer(workbench: Workbench, port: number): Promise<Server> {
  // `npm run dev` keeps one token while it restarts the server, so that the page need not be opened again.
  const token = process.env.TOMODESK_DEV_TOKEN || randomBytes(24).toString('base64url');
  const app = createApp(workbench);
  const guarded = new Hono()
    .use(onlyThisPage)
    .use('/api/*', onlyWithToken(token))
    .all('*', (c) => app.fetch(c.req.raw));
  const server = createServer(getRequestListener(guarded.fetch, { overrideGlobalObjects: false }));
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EADDRINUSE' && error.code !== 'EACCES') throw error;
    throw new InputError(`Port ${port} is in use or not allowed. Choose another with --port, or leave it out.`);
  });
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}

/** Refuses other sites, and names rebound to this machine. Any port passes, since an SSH tunnel may change it. */
const onlyThisPage: MiddlewareHandler = async (c, next) => {
  const host = c.req.header('Host') ?? '';
  const origin = c.req.header('Origin');
  const isLoopback = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/.test(host);
  if (isLoopback && (origin === undefined || origin === `http://${host}`)) return next();
  return c.json({ error: 'Tomodesk answers only its own page, on this machine.' }, 403);
};

/** The token travels in a header, not a cookie: a browser would send a cookie to every port of this machine. */
function onlyWithToken(token: string): MiddlewareHandler {
  const expected = Buffer.from(token);
  return async (c, next) => {
    const given = Buffer.from(c.req.header('Authorization')?.replace(/^Bearer /, '') ?? c.req.query('token') ?? '');
    if (given.length === expected.length && timingSafeEqual(given, expected)) return next();
    return c.json({ error: 'The token is missing or old. Open the address that tomodesk serve printed.' }, 401);
  };
}
