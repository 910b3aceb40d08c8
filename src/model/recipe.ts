import { z } from 'zod';
import { InputError } from './errors';

/** Settings by name. `setup` and `grid` are objects that override the scan's; the rest are the method's parameters. */
export type Settings = Readonly<Record<string, unknown>>;

export const recipeFormat = 1;

export const recipeSchema = z.strictObject({
  format: z.literal(recipeFormat),
  /** Absent for the method that the instrument recommends. */
  method: z.string().optional(),
  /** Only what differs from the scan's and the method's defaults. The method's schema checks them. */
  settings: z.record(z.string(), z.unknown()),
});

/** Every setting of a reconstruction, as one JSON value. */
export type Recipe = z.infer<typeof recipeSchema>;

export const emptyRecipe: Recipe = { format: recipeFormat, settings: {} };

/** Checks a recipe that was read from `file`. */
export function parseRecipe(value: unknown, file: string): Recipe {
  if (isRecord(value) && typeof value.format === 'number' && value.format > recipeFormat) {
    throw new InputError(`${file} is a recipe of format ${value.format}, from a newer Tomodesk. Update to open it.`);
  }
  const parsed = recipeSchema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new InputError(`${file} is not a recipe. One looks like {"format": 1, "settings": {"filter": "hann"}}.`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The settings with one changed, or removed if the value is undefined. `grid.size` names a key inside `grid`. */
export function withSetting(settings: Settings, key: string, value: unknown): Settings {
  const [name, ...rest] = key.split('.');
  const { [name]: previous, ...others } = settings;
  if (rest.length === 0) return value === undefined ? others : { ...settings, [name]: value };
  const group = withSetting(Object.hasOwn(settings, name) && isRecord(previous) ? previous : {}, rest.join('.'), value);
  return Object.keys(group).length === 0 ? others : { ...settings, [name]: group };
}

/** The `setup` or `grid` object of some settings. */
export function groupOf(settings: Settings, name: 'setup' | 'grid'): Settings {
  const group = settings[name] ?? {};
  if (isRecord(group)) return group;
  throw new InputError(`The setting ${name} is a group. Set one of its keys, as in ${name}.KEY=VALUE.`);
}

/** `overrides` laid over `base`, key by key inside `setup` and `grid` too. */
export function mergeSettings(base: Settings, overrides: Settings): Settings {
  const merged: Record<string, unknown> = { ...base, ...overrides };
  for (const name of ['setup', 'grid'] as const) {
    if (name in merged) merged[name] = { ...groupOf(base, name), ...groupOf(overrides, name) };
  }
  return merged;
}
