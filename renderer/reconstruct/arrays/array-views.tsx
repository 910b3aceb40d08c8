import { Fragment, useState } from 'react';
import { Group, Panel } from 'react-resizable-panels';
import { clamp } from '../../../src/math/scalar';
import { receive } from '../../api/client';
import { formatNumber } from '../../controls/format';
import { Pane, Splitter } from '../../controls/layout';
import { AnswerFrame } from '../answer-frame';
import { FilmControls } from '../projections/film';
import { scanRoute, useAnswer, withoutGrid } from '../requests';
import { useRecipe } from '../session';
import { RawViewer } from './raw-view';
import './arrays.css';

/** The raw data of a scan of arrays, as its instrument declares them: views of all frames, above those of one. */
export function ArrayViews() {
  const recipe = withoutGrid(useRecipe());
  const overview = useAnswer('overview', { recipe }, (...request) => receive(scanRoute.overview.$post(...request)));
  const { frames = 1, frameTitle = '', figures = [], views: ofAll = [] } = overview.value ?? {};
  const [wanted, setWanted] = useState(0);
  const position = Math.min(wanted, frames - 1);
  const film = { count: frames, position, seek: (to: number) => setWanted(clamp(Math.round(to), 0, frames - 1)) };
  const frame = useAnswer('frame', overview.isCurrent ? { recipe, index: position } : undefined, (...request) =>
    receive(scanRoute.frame.$post(...request)),
  );
  const views = frame.value ? [...ofAll, ...frame.value] : [];
  const footer = frames > 1 && (
    <>
      <FilmControls film={film} hasArrived={frame.isCurrent} frameTitle={frameTitle} />
      <span className="film-place">
        {frameTitle} {position + 1}
      </span>
    </>
  );
  const tools = figures.map(({ title, value, unit }) => (
    <span key={title} className="muted ellipsis">
      {title} {formatNumber(value, 2)} {unit}
    </span>
  ));
  return (
    <Pane title="Raw data" tools={tools} footer={footer}>
      <AnswerFrame
        subject="The raw view"
        isOutdated={!overview.isCurrent}
        isWorking={!overview.isCurrent || !frame.value}
        error={overview.error ?? frame.error}
      >
        <Group orientation="vertical" key={views.length}>
          {views.map((view, index) => (
            <Fragment key={view.title}>
              {index > 0 && <Splitter />}
              <Panel minSize={80} collapsible>
                <div className="raw-view">
                  <span className="raw-view-title muted">{view.title}</span>
                  <div>
                    <RawViewer view={view} film={film} />
                  </div>
                </div>
              </Panel>
            </Fragment>
          ))}
        </Group>
      </AnswerFrame>
    </Pane>
  );
}
