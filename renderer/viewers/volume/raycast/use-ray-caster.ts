import { type RefObject, useEffect, useState } from 'react';
import { RayCaster } from './ray-caster';

export type Graphics = { kind: 'starting' | 'lost' | 'missing' } | { kind: 'ready'; caster: RayCaster };

const restartMs = 400;
/** After so many losses in a row, the graphics card is left alone. */
const mostLosses = 6;
const forgetLossesMs = 60_000;

/**
 * A ray caster on a canvas at the start of `parent`. After a lost context it starts again on a new canvas, which works
 * whether or not the browser gives the old context back. `losses` lets the caller ask less of the card.
 */
export function useRayCaster(parent: RefObject<HTMLElement | null>): Graphics & { losses: number } {
  const [graphics, setGraphics] = useState<Graphics>({ kind: 'starting' });
  const [{ losses }, setLost] = useState({ losses: 0, at: 0 });
  const [attempt, setAttempt] = useState(0);

  useEffect(() => {
    const canvas = document.createElement('canvas');
    let caster: RayCaster;
    try {
      if (losses >= mostLosses) throw new Error('The graphics card keeps failing.');
      caster = new RayCaster(canvas);
    } catch {
      return setGraphics({ kind: 'missing' });
    }
    let restart: ReturnType<typeof setTimeout>;
    const onLost = () => {
      setGraphics({ kind: 'lost' });
      const now = performance.now();
      setLost((last) => ({ losses: now - last.at < forgetLossesMs ? last.losses + 1 : 1, at: now }));
      restart = setTimeout(() => setAttempt(attempt + 1), restartMs);
    };
    canvas.addEventListener('webglcontextlost', onLost);
    parent.current?.prepend(canvas);
    setGraphics({ kind: 'ready', caster });
    return () => {
      clearTimeout(restart);
      canvas.removeEventListener('webglcontextlost', onLost);
      canvas.remove();
      caster.dispose();
    };
  }, [attempt]);

  return { ...graphics, losses };
}
