import { useMemo } from 'react';
import { clamp } from '../../../src/math/scalar';
import { degrees, rowOfHeight } from '../../../src/xray/geometry';
import { api, receive } from '../../api/client';
import type { Film } from '../../controls/film';
import { Pane } from '../../controls/layout';
import { ImageViewer } from '../../viewers/image/image-viewer';
import { LevelLine } from '../../viewers/image/level-line';
import type { Point } from '../../viewers/image/viewport';
import { AnswerFrame } from '../answer-frame';
import { useAnswer, useFieldPlan, withoutGrid } from '../requests';
import { useRecipe } from '../session';
import { useSliceChoice } from '../slice-choice';
import { detectorExtent, rowAt } from './detector';

/** The corrected row that the previewed slice projects onto at the axis, by rising angle. */
export function SinogramPane({ film }: { readonly film: Film }) {
  const recipe = withoutGrid(useRecipe());
  const plan = useFieldPlan();
  const views = plan.value?.views;
  const choice = useSliceChoice();
  const row = views ? clamp(Math.round(rowOfHeight(views.geometry, choice.height)), 0, views.geometry.rows - 1) : 0;
  const answer = useAnswer(
    'sinogram',
    plan.isCurrent ? { recipe, index: row } : undefined,
    async (request, options) => {
      const picture = await receive(api.projections[':id'].row.$post(request, options));
      return { ...picture, extent: views && { ...detectorExtent(views), y: [-0.5, picture.height - 0.5] as const } };
    },
  );
  const pictures = useMemo(() => (answer.value ? [answer.value] : []), [answer.value]);
  const angleAt = (position: number) =>
    views && `${degrees(views.geometry.angles[views.order[Math.round(position)]]).toFixed(1)}°`;
  const describePoint = ([column, position]: Point) => `Column ${Math.round(column)}, ${angleAt(position)}`;
  const hasRows = views && views.geometry.rows > 1;
  const error = plan.error ? 'It needs the same settings as the preview.' : answer.error;
  return (
    <Pane
      title="Sinogram"
      tools={hasRows && <span className="muted">Row {Math.round(rowAt(views, choice.height))}</span>}
    >
      <AnswerFrame subject="The sinogram" isOutdated={!answer.isCurrent} isWorking={!answer.isCurrent} error={error}>
        <ImageViewer
          label="Sinogram image"
          pictures={pictures}
          stretch
          describePoint={describePoint}
          onStep={hasRows ? (steps) => choice.choose(choice.index + steps) : undefined}
        >
          <LevelLine label={angleAt(film.position) ?? ''} y={film.position} onDrag={film.seek} />
        </ImageViewer>
      </AnswerFrame>
    </Pane>
  );
}
