import { alternativesOf, boundsOf, isNumeric, type JsonSchema } from '../../controls/form/json-schema';
import { roundStep } from '../../controls/format';

export interface SweepRange {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** The part of a setting's schema that is a number, if it has one. */
export const numericPartOf = (schema: JsonSchema): JsonSchema | undefined => alternativesOf(schema).find(isNumeric);

/** The two entries of a setting that is a pair of numbers, such as the detector's offset, each with the setting's unit. */
export const pairPartsOf = (schema: JsonSchema): JsonSchema[] | undefined =>
  alternativesOf(schema)
    .find(({ prefixItems }) => prefixItems?.length === 2 && prefixItems.every(isNumeric))
    ?.prefixItems?.map((part) => ({ ...part, unit: schema.unit }));

/** Steps that suit a unit whatever the value. A centre of 1000 px is no less exact than one of 100. */
const stepsByUnit: Partial<Record<string, number>> = { px: 1, '°': 0.25 };
const usualCount = 9;

/** A first range to try: round steps about the present value, moved inside the setting's bounds. */
export function rangeAbout(value: number, schema: JsonSchema): SweepRange {
  const choices = schema.enum?.map(Number);
  if (choices) return { from: Math.min(...choices), to: Math.max(...choices), count: choices.length };
  const part = numericPartOf(schema) ?? {};
  const { min = -Infinity, max = Infinity } = boundsOf(part);
  const guess = Number.isFinite(max - min) ? (max - min) / 15 : Math.abs(value) / 20 || (schema.unit ? 1 : 10);
  const step = Math.max(part.type === 'integer' ? 1 : 0, stepsByUnit[schema.unit ?? ''] ?? roundStep(guess));
  const width = step * (usualCount - 1);
  const from = Math.max(min, Math.min(max - width, value - width / 2));
  return { from: tidy(from), to: tidy(Math.min(max, from + width)), count: usualCount };
}

export function valuesOf({ from, to, count }: SweepRange, schema: JsonSchema): number[] {
  const allowed = schema.enum?.filter((choice) => typeof choice === 'number');
  if (allowed) return allowed.filter((choice) => choice >= from && choice <= to);
  const round = numericPartOf(schema)?.type === 'integer' ? Math.round : tidy;
  const values = Array.from({ length: count }, (_, i) => round(from + ((to - from) * i) / (count - 1)));
  return [...new Set(values)].sort((a, b) => a - b);
}

/** Whether a value is the first or the last of a sweep, and the setting allows more beyond it. */
export function isOpenEnd(values: readonly number[], index: number, schema: JsonSchema): boolean {
  const { min, max } = boundsOf(numericPartOf(schema) ?? {});
  const isAtEnd = (index === 0 && values[index] !== min) || (index === values.length - 1 && values[index] !== max);
  return isAtEnd && !schema.enum;
}

const tidy = (value: number) => Number(Number(value.toFixed(9)).toPrecision(6));
