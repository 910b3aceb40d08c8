import { hashKey } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { positionAt } from '../../../src/model/grid';
import type { Views } from '../../../src/workbench/api/projection-routes';
import { degrees } from '../../../src/xray/geometry';
import { api, receive } from '../../api/client';
import { type Film, FilmControls } from '../../controls/film';
import { Segmented } from '../../controls/inputs';
import { Pane } from '../../controls/layout';
import { ImageViewer } from '../../viewers/image/image-viewer';
import { LevelLine } from '../../viewers/image/level-line';
import { autoWindow, type GreyWindow } from '../../viewers/image/picture';
import { useViewport } from '../../viewers/image/viewport';
import { AnswerFrame } from '../answer-frame';
import { sliceIndexAt } from '../lattice';
import { useSliceRange } from '../region';
import { useAnswer, useField, useFieldPlan, withoutGrid } from '../requests';
import { useRecipe } from '../session';
import { useSliceChoice } from '../slice-choice';
import { axisLine, detectorExtent, heightAt, rowAt } from './detector';

const kinds = [
  { value: 'image', label: 'Raw' },
  { value: 'view', label: 'Corrected' },
] as const;

export function ProjectionPane({ film }: { readonly film: Film }) {
  const recipe = withoutGrid(useRecipe());
  const plan = useFieldPlan();
  const views = plan.value?.views;
  const [chosenKind, setKind] = useState<'image' | 'view'>('image');
  // Without a geometry, as before the angles are known, there are only the stored images.
  const kind = views ? chosenKind : 'image';
  const view = views?.order[film.position] ?? film.position;
  const index = kind === 'image' ? (views?.images[view] ?? view) : view;
  const subject = hashKey([kind, recipe]);
  const question = kind === 'image' || plan.isCurrent ? { recipe, index } : undefined;
  const answer = useAnswer(kind, question, async (request, options) => {
    const picture = await receive(api.projections[':id'][kind].$post(request, options));
    return { subject, picture: { ...picture, extent: kind === 'view' && views ? detectorExtent(views) : undefined } };
  });
  const picture = answer.value?.picture;
  const pictures = useMemo(() => (picture ? [picture] : []), [picture]);

  // The grey scale is fitted once for a set of settings, so that the film does not flicker.
  const [grey, setGrey] = useState<{ subject: string; window: GreyWindow }>();
  if (picture && answer.value?.subject === subject && grey?.subject !== subject)
    setGrey({ subject, window: autoWindow(picture.values) });

  const isOutdated = answer.value?.subject !== subject;
  const footer = (
    <>
      <FilmControls film={film} hasArrived={answer.isCurrent} />
      <span className="film-place">
        {views ? `${degrees(views.geometry.angles[view]).toFixed(1)}°` : `Image ${index}`}
      </span>
    </>
  );
  return (
    <Pane
      title="Projection"
      footer={footer}
      tools={<Segmented label="Projection shows" value={kind} options={kinds} disabled={!views} onChange={setKind} />}
    >
      <AnswerFrame subject="The projection" isOutdated={isOutdated} isWorking={isOutdated} error={answer.error}>
        <ImageViewer
          label="Projection image"
          pictures={pictures}
          yUp
          stretch={picture && picture.width > 16 * picture.height}
          window={grey?.window}
          onWindowChange={(window) => setGrey({ subject, window })}
          onStep={(steps) => film.seek(film.position + steps)}
        >
          {views && <AxisLine views={views} />}
          {views && <SliceLines views={views} />}
        </ImageViewer>
      </AnswerFrame>
    </Pane>
  );
}

function AxisLine({ views }: { readonly views: Views }) {
  const { toScreen } = useViewport();
  return <path className="axis-line" d={`M${axisLine(views).map(toScreen).join('L')}`} />;
}

/** The previewed slice, and the first and last of the result. */
function SliceLines({ views }: { readonly views: Views }) {
  const field = useField();
  const choice = useSliceChoice();
  const range = useSliceRange();
  if (!field || !range || choice.last === 0) return null;
  const sliceAt = (row: number) => sliceIndexAt(field, heightAt(views, row));
  const rowOf = (slice: number) => rowAt(views, positionAt(field, 2, slice));
  return (
    <>
      <LevelLine isLimit label="First" y={rowOf(range.first)} onDrag={(row) => range.setFirst(sliceAt(row))} />
      <LevelLine isLimit label="Last" y={rowOf(range.last)} onDrag={(row) => range.setLast(sliceAt(row))} />
      <LevelLine
        label={`Slice ${choice.index}`}
        y={rowOf(choice.index)}
        onDrag={(row) => choice.choose(sliceAt(row))}
      />
    </>
  );
}
