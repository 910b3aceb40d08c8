import { Pause, Play } from 'lucide-react';
import { useEffect, useEffectEvent, useState } from 'react';
import { IconButton } from './button';
import { Slider } from './inputs';

/** Frames in their order, and the one that is shown. */
export interface Film {
  readonly count: number;
  readonly position: number;
  seek(position: number): void;
}

const shortestFrameMs = 35;
/** A short film slows down, so that each frame can be seen. */
const shortestFilmMs = 2500;
/** A long scan skips views, so that a turn takes a few seconds. */
const framesPerTurn = 180;

interface FilmControlsProps {
  readonly film: Film;
  readonly hasArrived: boolean;
  readonly frameTitle?: string;
  readonly startsPlaying?: boolean;
}

/** Plays the film, as fast as its frames arrive. */
export function FilmControls({ film, hasArrived, frameTitle = 'View', startsPlaying = false }: FilmControlsProps) {
  const { count, position, seek } = film;
  const [isPlaying, setPlaying] = useState(startsPlaying);
  const advanceFrom = useEffectEvent((from: number) => seek((from + Math.ceil(count / framesPerTurn)) % count));
  useEffect(() => {
    if (!isPlaying || !hasArrived) return undefined;
    const timer = setTimeout(() => advanceFrom(position), Math.max(shortestFrameMs, shortestFilmMs / count));
    return () => clearTimeout(timer);
  }, [isPlaying, hasArrived, position, count]);
  return (
    <>
      <IconButton
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? 'Pause' : frameTitle === 'View' ? 'Play the projections' : `Play: ${frameTitle}`}
        onClick={() => setPlaying(!isPlaying)}
      />
      <Slider label={frameTitle} value={position} min={0} max={count - 1} onChange={seek} />
    </>
  );
}
