import type { Command } from 'commander';
import { readAngleFile } from '../formats/text/angle-file';
import { readJson } from '../formats/text/json';
import { InputError } from '../model/errors';
import { emptyRecipe, parseRecipe, type Recipe, type Settings, withSetting } from '../model/recipe';
import { printWarnings } from './terminal';

export interface RecipeOptions {
  readonly recipe?: string;
  readonly method?: string;
  readonly set?: readonly string[];
}

export function addSetOption(command: Command): Command {
  const collect = (pair: string, earlier: readonly string[] = []) => [...earlier, pair];
  return command.option('--set <key=value>', 'change a setting; repeatable; the value is JSON, or else text', collect);
}

/** `base` with each `KEY=VALUE` applied in turn. */
export function applySettings(base: Settings, pairs: readonly string[] = []): Settings {
  return pairs.reduce((settings, pair) => {
    const equals = pair.indexOf('=');
    if (equals < 1) throw new InputError(`--set ${pair} has no value. Write it as --set KEY=VALUE.`);
    return withSetting(settings, pair.slice(0, equals).trim(), jsonOrText(pair.slice(equals + 1)));
  }, base);
}

/** The recipe file, if any, under the other options. */
export async function recipeFrom(options: RecipeOptions): Promise<Recipe> {
  const file = options.recipe;
  const base = file === undefined ? emptyRecipe : parseRecipe(await readJson(file), file);
  const settings = await withAnglesRead(applySettings(base.settings, options.set));
  return { ...base, method: options.method ?? base.method, settings };
}

/** A recipe keeps the angles themselves, so that it does not depend on the file that they came from. */
async function withAnglesRead(settings: Settings): Promise<Settings> {
  if (typeof settings.angles !== 'string') return settings;
  if (/^\s*[[{]/.test(settings.angles)) {
    throw new InputError(
      `angles=${settings.angles} is not JSON. Quote it for your shell: 'angles={"first":0,"step":0.5}'.`,
    );
  }
  return { ...settings, angles: await readAngleFile(settings.angles, (warning) => printWarnings([warning])) };
}

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
