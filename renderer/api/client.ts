import { type ClientResponse, hc } from 'hono/client';
import { requestIdHeader } from '../../src/model/desktop';
import { decodePacket, packetType } from '../../src/model/packet';
import type { Api } from '../../src/workbench/api/api';

const token = new URLSearchParams(location.search).get('token');
const pageId = Math.random().toString(36).slice(2);
let requestCount = 0;

async function send(input: RequestInfo | URL, init: RequestInit = {}): Promise<Response> {
  const requestId = `${pageId}-${requestCount++}`;
  const headers = new Headers(init.headers);
  headers.set(requestIdHeader, requestId);
  if (token) headers.set('Authorization', `Bearer ${token}`);
  init.signal?.addEventListener('abort', () => window.desktop?.abortRequest(requestId));
  try {
    return await fetch(input, { ...init, headers });
  } catch (error) {
    if (init.signal?.aborted) throw error;
    throw new Error('Tomodesk does not answer. Check that it is still running.');
  }
}

/** The typed routes of the workbench: `receive(api.library[':id'].$get({ param: { id } }, until(signal)))`. */
export const api = hc<Api>('/api', { fetch: send });

/** A request's second argument, which ends the request and the work behind it when the signal aborts. */
export const until = (signal: AbortSignal) => ({ init: { signal } });

/** The value that a route passed to `reply`. It rejects with a message for the operator. */
export async function receive<Value>(request: Promise<ClientResponse<Value, 200, 'packet'>>): Promise<Value> {
  const response = await succeeded(request);
  const isPacket = response.headers.get('Content-Type') === packetType;
  return (isPacket ? decodePacket(await response.arrayBuffer()) : await response.json()) as Value;
}

/** Passes on each event of a route's `eventStream`, and resolves when the stream ends. */
export async function receiveEvents<Event>(
  request: Promise<ClientResponse<Event, 200, 'events'>>,
  onEvent: (event: Event) => void,
): Promise<void> {
  const reader = (await succeeded(request)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let pending = '';
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    const messages = (pending + part.value).split('\n\n');
    pending = messages.pop() ?? '';
    for (const message of messages) onEvent(JSON.parse(message.slice('data: '.length)));
  }
}

async function succeeded(request: Promise<unknown>): Promise<Response> {
  const response = (await request) as Response;
  if (response.ok) return response;
  const body: { error?: string } = await response.json().catch(() => ({}));
  throw new Error(body.error ?? `Tomodesk answered with status ${response.status}.`);
}
