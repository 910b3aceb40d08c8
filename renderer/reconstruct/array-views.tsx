import { useState } from 'react';
import { clamp } from '../../src/math/scalar';
import { receive } from '../api/client';
import { FilmControls } from '../controls/film';
import { Pane } from '../controls/layout';
import type { Interaction } from '../viewers/declared/interaction';
import { ViewBoard } from '../viewers/declared/view-board';
import { AnswerFrame } from './answer-frame';
import { scanRoute, useAnswer, withoutGrid } from './requests';
import { useRecipe, useScan } from './session';

/** The raw data of a scan of arrays, as its instrument declares them: views of all frames, above those of one. */
export function ArrayViews() {
  const { session } = useScan();
  const recipe = withoutGrid(useRecipe());
  const overview = useAnswer('overview', { recipe }, (...request) => receive(scanRoute.overview.$post(...request)));
  const { frames = 1, frameTitle = '', figures = [], views: ofAll = [] } = overview.value ?? {};
  const [wanted, setWanted] = useState(0);
  const position = Math.min(wanted, frames - 1);
  const film = { count: frames, position, seek: (to: number) => setWanted(clamp(Math.round(to), 0, frames - 1)) };
  const frame = useAnswer('frame', overview.isCurrent ? { recipe, index: position } : undefined, (...request) =>
    receive(scanRoute.frame.$post(...request)),
  );
  const interaction: Interaction = {
    frame: position,
    act(action) {
      if (action.frame !== undefined) film.seek(action.frame);
      if (action.settings) session.setSettings(action.settings);
    },
  };
  const footer = frames > 1 && (
    <>
      <FilmControls film={film} hasArrived={frame.isCurrent} frameTitle={frameTitle} />
      <span className="film-place">
        {frameTitle} {position + 1}
      </span>
    </>
  );
  return (
    <Pane title="Raw data" footer={footer}>
      <AnswerFrame
        subject="The raw view"
        isOutdated={!overview.isCurrent}
        isWorking={!overview.isCurrent || !frame.value}
        error={overview.error ?? frame.error}
      >
        <ViewBoard figures={figures} views={frame.value ? [...ofAll, ...frame.value] : []} interaction={interaction} />
      </AnswerFrame>
    </Pane>
  );
}
