import type { Recipe, Settings } from './recipe';

/** Whether a recipe has a number for the centre, which was measured on one scan and suits no other. */
export const hasFixedCentre = ({ settings }: Recipe): boolean => typeof settings.centre === 'number';

/**
 * A recipe made fit for other scans than its own. The axis and the drift change with every mounting, so they are
 * measured anew. The roll belongs to the scanner, and stays.
 */
export function sharedRecipe(recipe: Recipe, { keepsCentre = false } = {}): Recipe {
  const settings = { ...recipe.settings };
  if (hasFixedCentre(recipe) && !keepsCentre) settings.centre = 'auto';
  if (Array.isArray(settings.drift)) settings.drift = 'auto';
  return { ...recipe, settings };
}

export function withCentre(recipe: Recipe, centre: number | undefined): Recipe {
  return centre === undefined ? recipe : { ...recipe, settings: { ...recipe.settings, centre } };
}

/** The centre that a run used, unless that is the one that the scan states. */
export function centreUsed(recipe: Recipe, found: Settings): number | undefined {
  return [found.centre, recipe.settings.centre].find((centre): centre is number => typeof centre === 'number');
}
