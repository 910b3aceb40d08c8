import { hashKey } from '@tanstack/react-query';
import { useMemo } from 'react';
import { type Grid, sizeOf, withSlices } from '../../../src/model/grid';
import type { Recipe } from '../../../src/model/recipe';
import { receive } from '../../api/client';
import type { Picture } from '../../viewers/image/picture';
import { coarsened, extentOfGrid, partWithin } from '../lattice';
import { scanRoute, useAnswer, useField, useFieldPlan, usePreviewed } from '../requests';
import { useSessionState } from '../session';
import { useSliceChoice } from '../slice-choice';
import { useLayer } from './layer-choice';

/** The longest side of the first, quick picture, and of the sharp one. */
const coarseVoxels = 256;
const sharpVoxels = 4096;

export interface SlicePictures {
  /** The whole slice, and over it the visible part at full resolution once that has come. */
  readonly pictures: readonly Picture[];
  /** What computing this slice raised, such as repaired pixels or a coarser grid. */
  readonly warnings: readonly string[];
  readonly isOutdated: boolean;
  readonly isWorking: boolean;
  readonly error?: string;
}

export function pictureOn(grid: Grid, values: Float32Array): Picture {
  const [width, height] = sizeOf(grid);
  return { values, width, height, extent: extentOfGrid(grid) };
}

/** The previewed slice of the field of view, and the part of it that is visible. */
export function useSliceGrids(): { whole: Grid; visible: Grid } | undefined {
  const field = useField();
  const first = useSliceChoice().index;
  const extent = useSessionState((state) => state.view && state.visible);
  if (!field) return undefined;
  const whole = { ...withSlices(field, { first, end: first + 1 }), rotation: 0 };
  return { whole, visible: extent ? partWithin(whole, extent) : whole };
}

function usePicture(question: { recipe: Recipe; grid: Grid; layer: number } | undefined, of: string) {
  return useAnswer('slice', question, async (request, options) => {
    const { values, warnings } = await receive(scanRoute.slice.$post(request, options));
    return { of, warnings, picture: pictureOn(request.json.grid, values) };
  });
}

/** The previewed slice under a recipe: a coarse picture first, then the visible part sharply. Undefined asks nothing. */
export function useSlice(given: Recipe | undefined): SlicePictures {
  const plan = useFieldPlan();
  const grids = useSliceGrids();
  const layer = useLayer();
  const previewed = usePreviewed();
  const recipe = given && previewed(given);
  const asked = plan.isCurrent && recipe && grids ? { recipe, ...grids } : undefined;
  const identity = hashKey([recipe, grids?.whole, layer]);
  const needsTwo = grids !== undefined && Math.max(...grids.whole.size) > coarseVoxels;

  const coarse = usePicture(
    asked && { layer, recipe: asked.recipe, grid: coarsened(asked.whole, coarseVoxels) },
    identity,
  );
  const refined = needsTwo && coarse.isCurrent ? asked : undefined;
  const sharp = usePicture(
    refined && { layer, recipe: refined.recipe, grid: coarsened(refined.visible, sharpVoxels) },
    identity,
  );

  // After a pan the last sharp picture is still true. After a change of settings it goes with its coarse one.
  const below = coarse.value?.picture;
  const above = sharp.value && sharp.value.of === coarse.value?.of ? sharp.value.picture : undefined;
  const pictures = useMemo(() => [below, above].filter((picture) => picture !== undefined), [below, above]);
  return {
    pictures,
    warnings: coarse.value?.warnings ?? [],
    isOutdated: given !== undefined && !coarse.isCurrent,
    isWorking: given !== undefined && !(needsTwo ? sharp : coarse).isCurrent,
    error: plan.error ?? coarse.error ?? sharp.error,
  };
}
