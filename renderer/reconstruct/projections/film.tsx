import { Pause, Play } from 'lucide-react';
import { useEffect, useEffectEvent, useState } from 'react';
import { IconButton } from '../../controls/button';
import { Slider } from '../../controls/inputs';

/** The views in the order of their angles, and the one that is shown. */
export interface Film {
  readonly count: number;
  readonly position: number;
  seek(position: number): void;
}

const frameMs = 35;
/** A long scan skips views, so that a turn takes a few seconds. */
const framesPerTurn = 180;

interface FilmControlsProps {
  readonly film: Film;
  readonly hasArrived: boolean;
  readonly frameTitle?: string;
}

/** Plays the film, as fast as its frames arrive. */
export function FilmControls({ film, hasArrived, frameTitle = 'View' }: FilmControlsProps) {
  const { count, position, seek } = film;
  const [isPlaying, setPlaying] = useState(false);
  const advanceFrom = useEffectEvent((from: number) => seek((from + Math.ceil(count / framesPerTurn)) % count));
  useEffect(() => {
    if (!isPlaying || !hasArrived) return undefined;
    const timer = setTimeout(() => advanceFrom(position), frameMs);
    return () => clearTimeout(timer);
  }, [isPlaying, hasArrived, position]);
  return (
    <>
      <IconButton
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? 'Pause' : 'Play the projections'}
        onClick={() => setPlaying(!isPlaying)}
      />
      <Slider label={frameTitle} value={position} min={0} max={count - 1} onChange={seek} />
    </>
  );
}
