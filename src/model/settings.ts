import { closest, distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { InputError } from './errors';
import { limits } from './limits';
import type { Settings } from './recipe';

declare module 'zod' {
  /** What a setting's schema says about itself, for forms, help and error messages. */
  interface GlobalMeta {
    unit?: string;
    /** The heading that it stands under in a form. */
    group?: string;
    /** Folded away until asked for. */
    advanced?: boolean;
    /** Its values in words, where the schema alone would not make them plain. */
    accepts?: string;
    /** What a form calls the values of a choice, where their own spelling will not do. */
    labels?: Readonly<Record<string, string>>;
    /** It applies only while each of these other settings has one of the listed values. */
    when?: Readonly<Record<string, readonly unknown[]>>;
    /** Its value is the path of a file, which a form offers to browse for. */
    isPath?: boolean;
  }
}

const axes = <T extends z.ZodType>(entry: T) => z.array(entry).min(1).max(3);

/** The `grid.*` settings, which every instrument takes. */
export const gridSettingsSchema = z
  .strictObject({
    size: axes(z.int().min(1).max(limits.profileSamples))
      .refine((size) => size.length === 1 || Math.max(...size) <= limits.pixelsPerSide)
      .meta({
        title: 'Size',
        description: 'Samples along x, y and z',
        accepts: `one to three whole numbers up to ${limits.pixelsPerSide}, such as [512,512,64]`,
      }),
    spacing: axes(z.number().positive()).meta({
      title: 'Voxel size',
      description: 'Distance between samples along x, y and z',
      accepts: 'one to three positive numbers, such as [0.1,0.1,0.1]',
    }),
    centre: axes(z.number()).meta({
      title: 'Middle',
      description: 'Position of the middle of the grid',
      accepts: 'one to three numbers, such as [0,0,2.5]',
    }),
    rotation: z.number().meta({ title: 'Rotation', description: 'Turns the grid about z', unit: '°' }),
  })
  .partial();

/**
 * Checks settings against a schema, and fills in its defaults.
 *
 * `prefix` is what the user writes before a key (`setup.`). `owner` completes "… is not a setting of".
 */
export function parseSettings<Schema extends z.ZodObject>(
  schema: Schema,
  settings: Settings,
  { prefix = '', owner }: { prefix?: string; owner: string },
): z.infer<Schema> {
  const known = Object.keys(schema.shape);
  const unknown = Object.keys(settings).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new InputError(`${prefix}${unknown} is not a setting of ${owner}. ${suggest(unknown, known, prefix)}`);
  }
  const parsed = schema.safeParse(settings);
  if (parsed.success) return parsed.data;

  const [issue] = parsed.error.issues;
  if (issue.path.length === 0) throw new InputError(issue.message);
  const key = String(issue.path[0]);
  const accepts = acceptedValues(schema.shape[key]);
  const advice = accepts === undefined ? `${issue.message}.` : `It takes ${accepts}.`;
  if (settings[key] === undefined) throw new InputError(`${prefix}${key} is needed by ${owner}. ${advice}`);
  throw new InputError(`${prefix}${key} cannot be ${JSON.stringify(settings[key]).slice(0, 80)}. ${advice}`);
}

/** A sentence that names the nearest known word, or all of them if none is near. */
export function suggest(word: string, known: readonly string[], prefix = ''): string {
  if (known.length === 0) return 'It has none.';
  const nearest = closest(word, known);
  const isNear = distance(word.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, word.length / 3);
  return isNear ? `Did you mean ${prefix}${nearest}?` : `Choose from ${known.join(', ')}.`;
}

/** The values that a setting takes, in words. */
export function acceptedValues(field: z.ZodType): string | undefined {
  const described = z.toJSONSchema(field, { io: 'input', unrepresentable: 'any' });
  if (typeof described.accepts === 'string') return described.accepts;
  if (described.enum) return described.enum.join(', ');
  if (described.type === 'boolean') return 'true or false';
  if (described.type !== 'number' && described.type !== 'integer') return undefined;
  const bounds = [
    ['above', described.exclusiveMinimum],
    ['from', described.minimum],
    ['below', described.exclusiveMaximum],
    ['up to', described.maximum],
  ].filter(([, bound]) => typeof bound === 'number' && Math.abs(bound) < Number.MAX_SAFE_INTEGER);
  const unit = typeof described.unit === 'string' ? ` (${described.unit})` : '';
  return [described.type === 'integer' ? 'a whole number' : 'a number', ...bounds.flat()].join(' ') + unit;
}
