import type { Env, MiddlewareHandler, TypedResponse } from 'hono';
import { validator } from 'hono/validator';
import type { z } from 'zod';
import { InputError } from '../../model/errors';
import { encodePacket, packetType } from '../../model/packet';

/** A route's answer: any JSON value, with typed arrays anywhere inside it. The window's `receive` gives it back typed. */
export function reply<Value>(value: Value): Response & TypedResponse<Value, 200, 'packet'> {
  const body = encodePacket(value);
  const headers = { 'Content-Type': typeof body === 'string' ? 'application/json' : packetType };
  return new Response(body, { headers }) as Response & TypedResponse<Value, 200, 'packet'>;
}

type Checked<Target extends string, In, Out> = MiddlewareHandler<
  Env,
  string,
  { in: Record<Target, In>; out: Record<Target, Out> }
>;

/** Checks a request's JSON body. The route reads it with `c.req.valid('json')`. */
export function jsonBody<Schema extends z.ZodType>(schema: Schema) {
  return validator('json', checkWith(schema)) as Checked<'json', z.input<Schema>, z.output<Schema>>;
}

/** Checks a request's query, whose values are text: use `z.coerce.number()`. Read it with `c.req.valid('query')`. */
export function queryOf<Schema extends z.ZodType>(schema: Schema) {
  return validator('query', checkWith(schema)) as Checked<'query', z.input<Schema>, z.output<Schema>>;
}

function checkWith(schema: z.ZodType) {
  return (value: unknown): unknown => {
    const parsed = schema.safeParse(value);
    if (parsed.success) return parsed.data;
    const [{ path, message }] = parsed.error.issues;
    throw new InputError(`${path.join('.') || 'The request'}: ${message}.`);
  };
}

/**
 * Server-sent events, each a JSON value, which the window reads with `receiveEvents`.
 *
 * `subscribe` returns the function that ends the subscription; it is called when the listener goes away.
 */
export function eventStream<Event>(
  request: Request,
  subscribe: (send: (event: Event) => void) => () => void,
): Response & TypedResponse<Event, 200, 'events'> {
  const encoder = new TextEncoder();
  let unsubscribe: (() => void) | undefined;
  let isOpen = true;
  const end = () => {
    if (isOpen) unsubscribe?.();
    isOpen = false;
  };
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      unsubscribe = subscribe((event) => {
        if (isOpen) controller.enqueue(encoder.encode(`data: ${JSON.stringify(event)}\n\n`));
      });
      request.signal.addEventListener('abort', () => {
        if (isOpen) controller.close();
        end();
      });
    },
    cancel: end,
  });
  const headers = { 'Content-Type': 'text/event-stream' };
  return new Response(body, { headers }) as Response & TypedResponse<Event, 200, 'events'>;
}
