import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { Grid } from '../../src/model/grid';
import { groupOf, type Recipe, withSetting } from '../../src/model/recipe';
import { api, receive, until } from '../api/client';
import { withSpacing } from './lattice';
import { useRecipe, useScan } from './session';

export const scanRoute = api.scans[':id'];

/** The answer to the latest question. While it is awaited, `value` is the one before, and `isCurrent` is false. */
export interface Answer<Value> {
  readonly value?: Value;
  readonly isCurrent: boolean;
  readonly error?: string;
}

/** Asks the workbench about the scan. A new question cancels the work on the last; an undefined one waits. */
export function useAnswer<Question, Value>(
  topic: string,
  question: Question | undefined,
  ask: (request: { param: { id: string }; json: Question }, options: ReturnType<typeof until>) => Promise<Value>,
): Answer<Value> {
  const id = useScan().session.scanId;
  const { data, error, isSuccess, isPlaceholderData } = useQuery({
    queryKey: ['scan', id, topic, question],
    queryFn: ({ signal }) => ask({ param: { id }, json: question as Question }, until(signal)),
    enabled: question !== undefined,
    placeholderData: keepPreviousData,
    structuralSharing: false,
    retryOnMount: false,
    // Long enough to flip between before and after, and short enough that pictures do not pile up.
    gcTime: 15_000,
  });
  return { value: data, isCurrent: isSuccess && !isPlaceholderData, error: error?.message };
}

export const withoutGrid = (recipe: Recipe): Recipe => ({
  ...recipe,
  settings: withSetting(recipe.settings, 'grid', undefined),
});

const usePlanOf = (recipe: Recipe | undefined) =>
  useAnswer('plan', recipe && { recipe }, (...request) => receive(scanRoute.plan.$post(...request)));

/** The plan for the whole field of view. It does not depend on the region, so the preview rests while that is drawn. */
export const useFieldPlan = () => usePlanOf(withoutGrid(useRecipe()));

/** What a preview is computed from: the recipe without its region, unless the values depend on that. */
export function usePreviewed(): (recipe: Recipe) => Recipe {
  return useFieldPlan().value?.dependsOnGrid ? (recipe) => recipe : withoutGrid;
}

/** The plan of the result. It waits for the field's, which settles everything automatic. */
export function usePlan() {
  const recipe = useRecipe();
  const field = useFieldPlan();
  const plan = usePlanOf(field.isCurrent ? recipe : undefined);
  return field.error ? field : plan;
}

/** The whole field of view, in the result's voxels. */
export function useField(): Grid | undefined {
  const grid = useFieldPlan().value?.header.grid;
  const { spacing } = groupOf(useRecipe().settings, 'grid');
  return useMemo(() => {
    const isUsable = Array.isArray(spacing) && spacing.length > 0 && spacing.every((step) => step > 0);
    return grid && isUsable ? withSpacing(grid, spacing) : grid;
  }, [grid, spacing]);
}
