import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { emptyRecipe } from '../../../src/model/recipe';
import { api, receive, until } from '../../api/client';
import { Spinner } from '../../controls/button';
import { Slider } from '../../controls/inputs';
import { Field, Notice } from '../../controls/layout';
import { autoWindow } from '../../viewers/image/picture';
import { StillPicture } from '../../viewers/image/picture-canvas';
import { type Draft, hasSource, stillNeeded } from './draft';

function useQuickSlice(draft: Draft, reverse: boolean, height: number) {
  const json = {
    source: draft.source,
    height,
    recipe: {
      ...emptyRecipe,
      settings: { ...draft.settings, reverse },
    },
  };
  return useQuery({
    queryKey: ['import', 'slice', json],
    queryFn: ({ signal }) => receive(api.import.slice.$post({ json }, until(signal))),
    enabled: stillNeeded(draft) === undefined,
    placeholderData: stillNeeded(draft) === undefined ? keepPreviousData : undefined,
    gcTime: 0,
  });
}

/** A quick slice for each direction of rotation, in one grey window, to pick from. */
export function DirectionPicker({ draft }: { readonly draft: Draft }) {
  const [height, setHeight] = useState(0.5);
  const slices = [useQuickSlice(draft, false, height), useQuickSlice(draft, true, height)];
  const window = slices[0].data && autoWindow(slices[0].data.values);
  const fault = slices[0].error?.message;
  const advice = hasSource(draft)
    ? 'Pick the slice that stays sharp out to its edge.'
    : 'With a parallel beam the two are mirror images. Pick the one that matches the object.';
  return (
    <>
      <div className="import-directions">
        {['As given', 'Reversed'].map((title, index) => {
          const { data, isFetching } = slices[index];
          const reverse = index === 1;
          return (
            <button
              key={title}
              aria-busy={isFetching}
              type="button"
              aria-pressed={(draft.settings.reverse === true) === reverse}
              onClick={() => draft.change('reverse', reverse || undefined)}
            >
              {data ? (
                <StillPicture picture={data} window={window} />
              ) : (
                <span className="import-blank">{isFetching && <Spinner />}</span>
              )}
              {title}
            </button>
          );
        })}
      </div>
      {draft.findings.rows > 1 && slices[0].data && (
        <Field label="Slice height">
          <Slider label="Slice height" value={height} min={0} max={1} step={0.02} onChange={setHeight} />
        </Field>
      )}
      {fault === undefined && <p className="muted">{stillNeeded(draft) ?? advice}</p>}
      {fault !== undefined && !draft.findings.warnings.includes(fault) && <Notice tone="error">{fault}</Notice>}
    </>
  );
}
