import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../src/model/errors';

interface Answer<Value> {
  readonly subject: string;
  readonly version: number;
  readonly value?: Value;
  readonly error?: string;
}

/**
 * Keeps up with something that grows. It asks again once `version` has moved on and the last answer is `restMs` old, so
 * slow answers are skipped rather than queued. A new `subject` drops the old answer, and version 0 asks nothing.
 */
export function useFollowing<Value>(
  subject: string,
  version: number,
  restMs: number,
  ask: (signal: AbortSignal) => Promise<Value>,
): { value?: Value; error?: string } {
  const [last, setLast] = useState<Answer<Value>>();
  const answer = last?.subject === subject ? last : undefined;
  const isBehind = version > 0 && answer?.version !== version;
  const askNow = useEffectEvent(async (signal: AbortSignal) => {
    const outcome = await ask(signal).then(
      (value) => ({ value }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    if (!signal.aborted) setLast({ subject, version, ...outcome });
  });
  useEffect(() => {
    if (!isBehind) return undefined;
    const request = new AbortController();
    const timer = setTimeout(() => askNow(request.signal), answer ? restMs : 0);
    return () => {
      clearTimeout(timer);
      request.abort();
    };
  }, [isBehind, answer, subject, restMs]);
  return answer ?? {};
}
