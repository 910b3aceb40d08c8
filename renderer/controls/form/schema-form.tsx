import { RotateCcw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Settings } from '../../../src/model/recipe';
import { IconButton } from '../button';
import { Field, Section } from '../layout';
import { inWords, type JsonSchema } from './json-schema';
import { ValueEditor } from './value-editor';
import './form.css';

export interface SchemaFormProps {
  /** An object's schema, as `z.toJSONSchema(schema, { io: 'input' })` gives it. */
  readonly schema: JsonSchema;
  /** Only what the operator has set. */
  readonly values: Settings;
  /** What holds where the operator has set nothing, ahead of the schema's own defaults. */
  readonly defaults?: Settings;
  /** What absent or automatic settings came to. */
  readonly found?: Settings;
  /** Takes undefined when a setting goes back to its default. */
  readonly onChange: (key: string, value: unknown) => void;
  /** The heading of settings that name no group. Without it they stand under none. */
  readonly title?: string;
  /** The groups that start folded. */
  readonly folded?: readonly string[];
  /** With it, a label's tooltip also gives the key that messages and the command line use. */
  readonly keyPrefix?: string;
  readonly disabled?: boolean;
  /** Small buttons beside a setting's label. */
  readonly toolsFor?: (key: string, schema: JsonSchema) => ReactNode;
}

/** Settings in their schema's order, under their groups' headings, with the advanced ones folded. */
export function SchemaForm(props: SchemaFormProps) {
  const groups = new Map<string | undefined, string[]>();
  for (const [key, { group = props.title }] of Object.entries(props.schema.properties ?? {})) {
    if (isIdle(key, props)) continue;
    groups.set(group, [...(groups.get(group) ?? []), key]);
  }
  return [...groups].map(([title, keys]) => {
    const fields = <Fields key="fields" {...props} keys={keys} />;
    if (title === undefined) return fields;
    const changed = keys.filter((key) => props.values[key] !== undefined).length;
    const aside = changed > 0 && <span className="form-count">{changed} set</span>;
    return (
      <Section key={title} title={title} startsOpen={!props.folded?.includes(title)} aside={aside}>
        {fields}
      </Section>
    );
  });
}

/** True of a setting that the others' values leave without effect. One that is set stays, so that it can be reset. */
function isIdle(key: string, { schema: { properties = {} }, values, defaults }: SchemaFormProps): boolean {
  const inForce = (name: string) => values[name] ?? defaults?.[name] ?? properties[name]?.default;
  const conditions = Object.entries(properties[key].when ?? {});
  return values[key] === undefined && conditions.some(([name, allowed]) => !allowed.includes(inForce(name)));
}

function Fields({ keys, ...form }: SchemaFormProps & { readonly keys: readonly string[] }) {
  const [showsAll, setShowsAll] = useState(false);
  const properties = form.schema.properties ?? {};
  const advanced = keys.filter((key) => properties[key].advanced && form.values[key] === undefined);
  const canFold = advanced.length > 0 && !keys.every((key) => properties[key].advanced);
  return (
    <div className="form-fields">
      {keys
        .filter((key) => showsAll || !canFold || !advanced.includes(key))
        .map((key) => (
          <SettingField key={key} name={key} field={properties[key]} {...form} />
        ))}
      {canFold && (
        <button type="button" className="form-more" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Fewer settings' : `${advanced.length} more`}
        </button>
      )}
    </div>
  );
}

function SettingField({ name, field, ...form }: SchemaFormProps & { name: string; field: JsonSchema }) {
  const label = field.title ?? inWords(name);
  const fallback = form.defaults?.[name] ?? field.default;
  const isChanged = form.values[name] !== undefined;
  const change = (value: unknown) =>
    form.onChange(name, JSON.stringify(value) === JSON.stringify(fallback) ? undefined : value);
  const hint =
    form.keyPrefix === undefined ? field.description : `${field.description ?? label} (${form.keyPrefix}${name})`;
  const tools = (
    <>
      {isChanged && !form.disabled && (
        <IconButton
          icon={RotateCcw}
          label={`Reset ${label}`}
          className="form-reset"
          onClick={() => change(undefined)}
        />
      )}
      {form.toolsFor?.(name, field)}
    </>
  );
  return (
    <Field
      label={field.prefixItems && field.unit ? `${label} (${field.unit})` : label}
      hint={hint}
      isChanged={isChanged}
      tools={tools}
    >
      <ValueEditor
        label={label}
        schema={field}
        value={form.values[name] ?? fallback}
        found={form.found?.[name]}
        disabled={form.disabled}
        onChange={change}
      />
    </Field>
  );
}
