import { useEffect, useRef, useState } from 'react';
import type { FromWorker, Services, ToWorker } from './worker';

type InputOf<Name extends keyof Services> = Parameters<Services[Name]>[0];
type OutputOf<Name extends keyof Services> = Awaited<ReturnType<Services[Name]>>;

export interface Served<Value> {
  /** The newest value, which may be for an earlier input, or only a part. */
  readonly value?: Value;
  readonly fault?: string;
  /** True until the whole value for the present input is there. */
  readonly isBusy: boolean;
}

const listeners = new Map<number, (reply: FromWorker) => void>();
let worker: Worker | undefined;
let callCount = 0;

function post(message: ToWorker): void {
  if (!worker) {
    const name = new URLSearchParams(location.search).get('token') ?? '';
    worker = new Worker(new URL('./worker.ts', import.meta.url), /* @vite-ignore */ { type: 'module', name });
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => listeners.get(data.call)?.(data);
  }
  worker.postMessage(message);
}

/**
 * Asks a service about a changing input. A new input waits for the first reply to the last, and then ends that call.
 * So a drag always gets pictures, however fast it is, and never builds up a queue.
 */
class Follower {
  private call?: number;
  private isAwaited = false;
  private next?: string;

  constructor(
    private readonly service: keyof Services,
    private readonly onReply: (input: string, reply: FromWorker) => void,
  ) {}

  follow(input: string): void {
    if (this.isAwaited) {
      this.next = input;
      return;
    }
    this.stop();
    const call = callCount++;
    [this.call, this.isAwaited] = [call, true];
    listeners.set(call, (reply) => {
      this.isAwaited = false;
      this.onReply(input, reply);
      if (this.next !== undefined) this.follow(this.next);
    });
    post({ call, service: this.service, input: JSON.parse(input) });
  }

  stop(): void {
    if (this.call !== undefined && listeners.delete(this.call)) post({ call: this.call });
    [this.isAwaited, this.next] = [false, undefined];
  }
}

/** What the viewer's thread makes of an input, which is any JSON value. Without an input there is no value. */
export function useService<Name extends keyof Services>(service: Name, input?: InputOf<Name>): Served<OutputOf<Name>> {
  const text = input === undefined ? undefined : JSON.stringify(input);
  const [latest, setLatest] = useState<{ input: string; reply: FromWorker }>();
  const follower = useRef<Follower>(undefined);
  follower.current ??= new Follower(service, (asked, reply) => setLatest({ input: asked, reply }));
  useEffect(() => () => follower.current?.stop(), []);
  useEffect(() => {
    if (text !== undefined) return follower.current?.follow(text);
    follower.current?.stop();
    setLatest(undefined);
  }, [text]);

  if (text === undefined || latest === undefined) return { isBusy: text !== undefined };
  const { reply } = latest;
  if ('fault' in reply) return { fault: reply.fault, isBusy: latest.input !== text };
  return { value: reply.value as OutputOf<Name>, isBusy: latest.input !== text || !reply.isFinal };
}
