/** The part of JSON Schema that zod writes for settings, with the meta of `src/model/settings.ts`. */
export interface JsonSchema {
  readonly type?: string;
  readonly title?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;
  readonly pattern?: string;
  readonly items?: JsonSchema | boolean;
  readonly prefixItems?: readonly JsonSchema[];
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly unit?: string;
  readonly group?: string;
  readonly advanced?: boolean;
  readonly accepts?: string;
  readonly labels?: Readonly<Record<string, string>>;
  readonly when?: Readonly<Record<string, readonly unknown[]>>;
  readonly isPath?: boolean;
}

export const isNumeric = ({ type }: JsonSchema): boolean => type === 'number' || type === 'integer';

export const alternativesOf = (schema: JsonSchema): readonly JsonSchema[] => schema.anyOf ?? schema.oneOf ?? [schema];

export const itemsOf = ({ items }: JsonSchema): JsonSchema => (typeof items === 'object' ? items : {});

/** The bounds of a number. zod gives every integer the safe range, which says nothing. */
export function boundsOf(schema: JsonSchema): { min?: number; max?: number } {
  const meant = (bound?: number) => (Math.abs(bound ?? Infinity) < Number.MAX_SAFE_INTEGER ? bound : undefined);
  return {
    min: meant(schema.minimum ?? schema.exclusiveMinimum),
    max: meant(schema.maximum ?? schema.exclusiveMaximum),
  };
}

/** Whether a value has the shape of one alternative of a union. Bounds are left to the workbench. */
export function hasShape(value: unknown, schema: JsonSchema): boolean {
  if ('const' in schema) return value === schema.const;
  if (schema.enum) return schema.enum.includes(value);
  if (Array.isArray(value)) return schema.type === 'array';
  return isNumeric(schema) ? typeof value === 'number' : typeof value === schema.type;
}

/** A value to start from when the operator switches to an alternative. */
export function startingValue(schema: JsonSchema): unknown {
  if (schema.default !== undefined) return schema.default;
  if ('const' in schema) return schema.const;
  if (schema.enum) return schema.enum[0];
  if (schema.prefixItems) return schema.prefixItems.map(startingValue);
  if (schema.type === 'array') return Array.from({ length: schema.minItems ?? 1 }, () => 1);
  if (schema.properties) {
    return Object.fromEntries(Object.entries(schema.properties).map(([key, part]) => [key, startingValue(part)]));
  }
  if (!isNumeric(schema)) return schema.type === 'boolean' ? false : '';
  const { min = 0, max = Infinity } = boundsOf(schema);
  return Math.min(max, schema.exclusiveMinimum === undefined ? Math.max(0, min) : min + 1);
}

/** `sourceToAxis` and `shepp-logan` as a reader would write them. */
export function inWords(name: unknown): string {
  const words = String(name).replace(/([a-z])([A-Z])(?=[a-z])/g, (_, a, b) => `${a} ${b.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}
