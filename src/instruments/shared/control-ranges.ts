import { z } from 'zod';
import { InputError } from '../../model/errors';

/** A control that is a number within a range, with its default. */
export const between = (least: number, most: number, usual: number) => z.number().min(least).max(most).default(usual);

export const count = (least: number, most: number, usual: number) => z.int().min(least).max(most).default(usual);

/** A control with a number for each of some things, such as a `layer`. */
export const listOf = (thing: string, entry: z.ZodNumber, most: number, usual: number[]) =>
  z
    .array(entry)
    .min(1)
    .max(most)
    .default(usual)
    .meta({ accepts: `a list with a number for each ${thing}, such as [${usual}]` });

/** Lists that go with a leading one, each at its length. A single value holds for all. */
export function oneForEach<Leading extends string, Key extends string>(
  controls: NoInfer<Readonly<Record<Leading, readonly unknown[]> & Record<Key, readonly number[]>>>,
  leading: Leading,
  keys: readonly Key[],
): number[][] {
  const { length } = controls[leading];
  return keys.map((key) => {
    const list: readonly number[] = controls[key];
    if (list.length === 1 || list.length === length)
      return Array.from({ length }, (_, index) => list[index] ?? list[0]);
    throw new InputError(
      `${key} has ${list.length} values, but ${leading} has ${length}. Give one for each, or one for all.`,
    );
  });
}
