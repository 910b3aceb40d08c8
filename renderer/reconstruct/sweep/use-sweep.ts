import { useEffect, useState } from 'react';
import { messageOf } from '../../../src/model/errors';
import type { Grid } from '../../../src/model/grid';
import { type Recipe, withSetting } from '../../../src/model/recipe';
import { receive, until } from '../../api/client';
import type { Picture } from '../../viewers/image/picture';
import { pictureOn } from '../preview/use-slice';
import { scanRoute } from '../requests';

export interface SweepQuestion {
  readonly scanId: string;
  readonly recipe: Recipe;
  readonly grid: Grid;
  readonly key: string;
  readonly values: readonly unknown[];
}

export interface Trial {
  readonly picture: Picture;
  /** Higher is sharper. */
  readonly score: number;
}

interface Progress {
  readonly trials: readonly Trial[];
  readonly error?: string;
}

/** One slice for each value, in order, as they come. A new question cancels the rest and starts afresh. */
export function useSweep(question: SweepQuestion | undefined): Progress {
  const asked = JSON.stringify(question);
  const [progress, setProgress] = useState<Progress & { asked?: string }>({ trials: [] });
  useEffect(() => {
    if (asked === undefined) return undefined;
    const job = new AbortController();
    const show = (next: Progress) => job.signal.aborted || setProgress({ ...next, asked });
    void sweep(JSON.parse(asked), job.signal, show);
    return () => job.abort();
  }, [asked]);
  return progress.asked === asked ? progress : { trials: [] };
}

async function sweep(
  { scanId, recipe, grid, key, values }: SweepQuestion,
  signal: AbortSignal,
  show: (progress: Progress) => void,
) {
  let trials: Trial[] = [];
  try {
    for (const value of values) {
      const json = { recipe: { ...recipe, settings: withSetting(recipe.settings, key, value) }, grid };
      const trial = await receive(scanRoute.trial.$post({ param: { id: scanId }, json }, until(signal)));
      trials = [...trials, { picture: pictureOn(grid, trial.values), score: trial.score }];
      show({ trials });
    }
  } catch (error) {
    show({ trials, error: messageOf(error) });
  }
}
