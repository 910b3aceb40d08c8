import { type ReactNode, useState } from 'react';
import type { Grid } from '../../../src/model/grid';
import { notify } from '../../controls/toasts';
import type { Drag } from '../../viewers/image/drag';
import { valueAt } from '../../viewers/image/picture';
import type { Point } from '../../viewers/image/viewport';
import { useRegion, withResultGrid } from '../region';
import { useField } from '../requests';
import { useRecipe, useScan, useSessionState } from '../session';
import { DiscOverlay, ProfileOverlay, RegionOverlay } from './overlays';
import { spanning } from './region-shape';
import { meanInDisc } from './sampling';
import type { SlicePictures } from './use-slice';

const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** What a drag on the preview does with the chosen tool, and the shapes that the tools draw. */
export function useTools(slice: SlicePictures): { onPress(start: Point): Drag | undefined; overlays: ReactNode } {
  const { session } = useScan();
  const tool = useSessionState((state) => state.tool);
  const profile = useSessionState((state) => state.profile);
  const hasRegion = useRecipe().settings.grid !== undefined;
  const [field, region] = [useField(), useRegion()];
  const [draft, setDraft] = useState<Grid>();
  const [disc, setDisc] = useState<{ middle: Point; radius: number }>();

  /** The recipe changes only when the pointer is let go, so that a drag is one step of undo. */
  function reshape(regionAt: (point: Point) => Grid): Drag {
    let shaped: Grid | undefined;
    return {
      move(point) {
        shaped = regionAt(point);
        setDraft(shaped);
      },
      end() {
        if (shaped) session.setRecipe(withResultGrid(session.recipe, shaped));
        setDraft(undefined);
      },
    };
  }

  function sample(middle: Point, onMean: (mean: number) => void): Drag {
    return {
      move: (point) => setDisc({ middle, radius: distance(middle, point) }),
      end(point) {
        setDisc(undefined);
        const picture = slice.pictures.filter((layer) => valueAt(layer, ...middle) !== undefined).at(-1);
        const mean = picture && !slice.isOutdated ? meanInDisc(picture, middle, distance(middle, point)) : undefined;
        if (mean === undefined) return notify({ message: 'Drag outward from a point of the finished preview.' });
        session.set({ tool: { kind: 'pan' } });
        onMean(mean);
      },
    };
  }

  function onPress(start: Point): Drag | undefined {
    if (tool.kind === 'profile') return { move: (point) => session.set({ profile: [start, point] }) };
    if (tool.kind === 'sample') return sample(start, tool.onMean);
    return tool.kind === 'region' && region && field
      ? reshape((point) => spanning(region, field, start, point))
      : undefined;
  }

  const isShaping = tool.kind === 'region';
  const overlays = (
    <>
      {region && field && (hasRegion || isShaping) && (
        <RegionOverlay region={draft ?? region} field={field} reshape={isShaping ? reshape : undefined} />
      )}
      {profile && <ProfileOverlay line={profile} onChange={(line) => session.set({ profile: line })} />}
      {disc && <DiscOverlay {...disc} />}
    </>
  );
  return { onPress, overlays };
}
