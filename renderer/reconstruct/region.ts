import type { Grid } from '../../src/model/grid';
import { groupOf, type Recipe, withSetting } from '../../src/model/recipe';
import { gridSettingsSchema } from '../../src/model/settings';
import { spanOf, withSpan } from './lattice';
import { useField } from './requests';
import { useRecipe, useScan } from './session';

/** The grid of the result, known at once from the recipe and the field of view. */
export function useRegion(): Grid | undefined {
  const field = useField();
  const given = gridSettingsSchema.safeParse(groupOf(useRecipe().settings, 'grid')).data;
  if (!field) return undefined;
  const entries = (name: 'size' | 'centre') => field[name].map((entry, axis) => given?.[name]?.[axis] ?? entry);
  return { ...field, size: entries('size'), centre: entries('centre'), rotation: given?.rotation ?? field.rotation };
}

/** The recipe with its result fixed to a grid. */
export function withResultGrid(recipe: Recipe, { size, spacing, centre, rotation }: Grid): Recipe {
  const grid = { size, spacing, centre, ...(rotation ? { rotation } : {}) };
  return { ...recipe, settings: withSetting(recipe.settings, 'grid', grid) };
}

/** The first and last slice of the result, counted in the field of view. Absent for an image or a profile. */
export function useSliceRange() {
  const { session } = useScan();
  const [field, region] = [useField(), useRegion()];
  if (!field || !region || field.size.length < 3) return undefined;
  const [first, last] = spanOf(region, field, 2);
  const set = (span: number[]) =>
    session.setRecipe(withResultGrid(session.recipe, withSpan(region, field, 2, span)), 'slices');
  return {
    first,
    last,
    setFirst: (slice: number) => set([slice, Math.max(slice, last)]),
    setLast: (slice: number) => set([Math.min(slice, first), slice]),
  };
}
