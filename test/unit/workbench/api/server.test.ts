import { once } from 'node:events';
import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { createApi } from '../../../../src/workbench/api/api';
import { startServer } from '../../../../src/workbench/api/server';
import { openWorkbench } from '../../../../src/workbench/workbench';
import { scratchFolder, testWork } from '../../../support/work';

async function serve() {
  const workbench = await openWorkbench({ home: scratchFolder(), resources: testWork() });
  const server = await startServer(workbench, 0);
  onTestFinished(() => server.close());
  const { port, hostname, searchParams } = new URL(server.address);
  const statusOf = async (path, headers, method = 'GET') => {
    const [response] = await once(request({ hostname, port, path, headers, method }).end(), 'response');
    response.destroy();
    return response.statusCode;
  };
  return { workbench, port, hostname, statusOf, allowed: { Authorization: `Bearer ${searchParams.get('token')}` } };
}

test('every route under /api needs the token', async () => {
  const { workbench, hostname, statusOf, allowed } = await serve();
  expect(hostname).toBe('127.0.0.1');
  const { routes } = createApi(workbench);
  expect(routes.length).toBeGreaterThan(50);
  for (const { path, method } of routes) expect(await statusOf(`/api${path}`, {}, method), path).toBe(401);
  for (const path of ['/api/library', '/api/jobs', '/api/events', '/api/folders']) {
    expect(await statusOf(path, {})).toBe(401);
    expect(await statusOf(path, { Authorization: 'Bearer wrong' })).toBe(401);
    expect(await statusOf(path, allowed)).toBe(200);
  }
});

test('another site is refused even with the token, and a tunnel is not', async () => {
  const { statusOf, allowed } = await serve();
  expect(await statusOf('/api/library', { ...allowed, Host: 'other.example' })).toBe(403);
  expect(await statusOf('/api/library', { ...allowed, Origin: 'http://other.example' })).toBe(403);
  expect(await statusOf('/api/library', { ...allowed, Host: 'localhost:9000', Origin: 'http://localhost:9000' })).toBe(
    200,
  );
});

test('a path in place of a name or an id reaches no file', async () => {
  const { statusOf, allowed } = await serve();
  expect(await statusOf('/assets/..%2F..%2F..%2Fpackage.json', {})).toBe(404);
  expect(await statusOf('/assets/a%5C..%5C..%5Ccli.cjs', {})).toBe(404);
  expect(await statusOf('/api/library/..%2Fjobs%2Fx/thumbnail', allowed)).toBe(400);
});

test('a port that is in use is told in plain words', async () => {
  const { workbench, port } = await serve();
  await expect(startServer(workbench, Number(port))).rejects.toThrow(`Port ${port} is in use`);
});
