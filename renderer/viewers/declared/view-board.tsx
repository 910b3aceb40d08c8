import { Maximize2, Minimize2 } from 'lucide-react';
import { useState } from 'react';
import type { Figure, RawView } from '../../../src/instruments/raw-data';
import { IconButton } from '../../controls/button';
import { formatNumber } from '../../controls/format';
import { DeclaredView } from './declared-view';
import type { Interaction } from './interaction';

interface ViewBoardProps {
  readonly figures: readonly Figure[];
  readonly views: readonly RawView[];
  readonly interaction: Interaction;
}

/** Figures, and under them views in as many columns as fit. Any one view can take the whole board. */
export function ViewBoard({ figures, views, interaction }: ViewBoardProps) {
  const [enlarged, enlarge] = useState<string>();
  const alone = views.find(({ title }) => title === enlarged);
  return (
    <div className="view-board">
      {figures.length > 0 && (
        <dl className="view-figures">
          {figures.map(({ title, value, unit }) => (
            <div key={title}>
              <dt className="muted">{title}</dt>
              <dd>
                {formatNumber(value, 3)} {unit}
              </dd>
            </div>
          ))}
        </dl>
      )}
      <div className="view-cards">
        {(alone ? [alone] : views).map((view) => (
          <div key={view.title} className="view-card" data-is-map={isMap(view) || undefined}>
            <div className="view-card-title">
              <span className="grow">
                {view.title} <span className="muted">{view.hint}</span>
              </span>
              <IconButton
                icon={alone ? Minimize2 : Maximize2}
                label={alone ? 'Show all views' : `Enlarge ${view.title}`}
                onClick={() => enlarge(alone ? undefined : view.title)}
              />
            </div>
            <DeclaredView view={view} interaction={interaction} />
          </div>
        ))}
      </div>
    </div>
  );
}

/** A view on one scale cannot use the width of a low card. */
const isMap = (view: RawView) => (view.kind === 'image' ? view.isMap : view.kind === 'drawing' && !view.isStretched);
