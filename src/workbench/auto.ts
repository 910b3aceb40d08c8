import type { Work } from '../compute/resources';
import { poseXrayProblem } from '../instruments/xray/pose';
import type { Recipe } from '../model/recipe';
import type { Scan } from '../model/scan';
import { type Choice, chooseSettings } from '../xray/auto/choose-settings';

export interface AutoOutcome {
  /** The recipe with the chosen values in it. Corrections that stay off are left out. */
  readonly recipe: Recipe;
  /** Every decision with its reason, those against a correction too. */
  readonly choices: readonly Choice[];
}

/**
 * Sets the centre, the roll and the corrections that an X-ray scan's data call for.
 * A vendor's own correction of beam hardening stays, as do the settings named in `kept`.
 */
export async function chooseAutomatically(
  scan: Scan,
  recipe: Recipe,
  work: Work,
  kept: readonly string[] = [],
): Promise<AutoOutcome> {
  const fixed = 'hardening' in scan.defaults ? [...kept, 'hardening'] : kept;
  const choices = await chooseSettings(poseXrayProblem(scan, recipe), fixed, work);
  const settings = { ...recipe.settings };
  for (const { setting, value } of choices) {
    if ((value === 'off' || value === false) && !(setting in scan.defaults)) delete settings[setting];
    else settings[setting] = value;
  }
  return { recipe: { ...recipe, settings }, choices };
}
