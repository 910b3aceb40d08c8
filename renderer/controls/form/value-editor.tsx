import { Plus, X } from 'lucide-react';
import { isRecord } from '../../../src/model/recipe';
import { Button, IconButton } from '../button';
import { parseNumber, roundStep } from '../format';
import { Checkbox, NumberInput, Select, Slider, TextInput } from '../inputs';
import {
  alternativesOf,
  boundsOf,
  hasShape,
  inWords,
  isNumeric,
  itemsOf,
  type JsonSchema,
  startingValue,
} from './json-schema';

export interface EditorProps {
  readonly label: string;
  readonly schema: JsonSchema;
  readonly value: unknown;
  /** What the value comes to while it is absent or automatic. Editing starts from it. */
  readonly found?: unknown;
  /** Takes undefined when the operator empties the value. */
  readonly onChange: (value: unknown) => void;
  readonly disabled?: boolean;
}

/** The controls for one setting, chosen from its schema alone. */
export function ValueEditor(props: EditorProps) {
  const { label, schema, value, onChange, disabled } = props;
  const common = { label, onChange, disabled };
  if (alternativesOf(schema).length > 1) return <UnionEditor {...props} />;
  if (schema.enum || 'const' in schema) {
    const options = (schema.enum ?? [schema.const]).map((choice) => ({
      value: choice,
      label: schema.labels?.[String(choice)] ?? inWords(choice),
    }));
    return <Select {...common} value={value ?? props.found} options={options} />;
  }
  if (schema.type === 'boolean') return <Checkbox {...common} value={value === true} />;
  if (isNumeric(schema)) return <NumberEditor {...props} />;
  if (schema.type === 'string') return <StringEditor {...props} />;
  if (schema.prefixItems?.every(isNumeric)) return <TupleEditor {...props} />;
  if (schema.properties) return <ObjectEditor {...props} />;
  const item = itemsOf(schema);
  if (item.properties || item.prefixItems || item.enum) return <RowsEditor {...props} />;
  return isNumeric(item) ? <ListEditor {...props} /> : <JsonEditor {...props} />;
}

const asNumber = (value: unknown) => (typeof value === 'number' ? value : undefined);

function NumberEditor({ label, schema, value, found, onChange, disabled, bare }: EditorProps & { bare?: boolean }) {
  const { min, max } = boundsOf(schema);
  const integer = schema.type === 'integer';
  const number = asNumber(value);
  const common = { disabled, onChange };
  // A slider suits a modest range from about zero; elsewhere its steps would be too coarse to be of use.
  const hasRoom = !bare && (schema.unit ?? '').length < 4;
  const slides = hasRoom && min !== undefined && max !== undefined && min >= 0 && max <= 100 && number !== undefined;
  const step = schema.multipleOf ?? (integer ? 1 : slides ? roundStep((max - min) / 90) : undefined);
  return (
    <>
      {slides && <Slider {...common} label={`${label} slider`} value={number} min={min} max={max} step={step} />}
      <NumberInput
        {...common}
        {...{ label, min, max, integer, step }}
        value={number}
        unit={schema.unit}
        placeholder={
          asNumber(found)
            ?.toPrecision(6)
            .replace(/\.0*$|(\.\d*?)0+$/, '$1') ?? 'Not set'
        }
        onClear={() => onChange(undefined)}
      />
    </>
  );
}

function StringEditor({ label, schema, value, onChange, disabled }: EditorProps) {
  const fits = (text: string) => text === '' || !schema.pattern || new RegExp(schema.pattern).test(text);
  return (
    <TextInput
      {...{ label, disabled }}
      value={String(value ?? '')}
      placeholder={schema.accepts}
      objection={(text) => (fits(text) ? undefined : `Type ${schema.accepts ?? 'it in another form'}`)}
      onChange={(text) => onChange(text === '' ? undefined : text)}
    />
  );
}

function TupleEditor({ label, schema, value, found, onChange, disabled }: EditorProps) {
  const parts = schema.prefixItems ?? [];
  const known: unknown[] | undefined = [value, found].find(Array.isArray);
  const change = (index: number, entry: unknown) =>
    onChange(entry === undefined ? undefined : parts.map((_, at) => (at === index ? entry : (known?.[at] ?? entry))));
  return [...parts.keys()].map((index) => (
    <NumberEditor
      key={index}
      bare
      label={`${label} ${index + 1}`}
      schema={parts[index]}
      value={Array.isArray(value) ? value[index] : undefined}
      found={known?.[index]}
      disabled={disabled}
      onChange={(entry) => change(index, entry)}
    />
  ));
}

function ObjectEditor({ label, schema, value, onChange, disabled }: EditorProps) {
  const current = [value, startingValue(schema)].find(isRecord) ?? {};
  return Object.entries(schema.properties ?? {}).map(([key, part]) => (
    <div className="row form-part" key={key}>
      <span className="muted">{part.title ?? inWords(key)}</span>
      <ValueEditor
        label={`${label} ${key}`}
        schema={{ unit: schema.unit, ...part }}
        value={current[key]}
        disabled={disabled}
        onChange={(entry) => onChange({ ...current, [key]: entry })}
      />
    </div>
  ));
}

function ListEditor({ label, schema, value, found, onChange, disabled }: EditorProps) {
  const read = (text: string) => (text.match(/[^\s,;[\]]+/g) ?? []).map(parseNumber);
  const write = (list: unknown) => (Array.isArray(list) ? list.map((n) => +Number(n).toPrecision(7)).join(', ') : '');
  return (
    <TextInput
      {...{ label, disabled }}
      value={write(value)}
      unit={schema.unit}
      placeholder={write(found) || 'Not set'}
      objection={(text) => (read(text).includes(undefined) ? 'Type numbers, with commas between them' : undefined)}
      onChange={(text) => onChange(text.trim() === '' ? undefined : read(text))}
    />
  );
}

/** A list of things such as inclusions or layers, each with the editor of its kind. */
function RowsEditor({ label, schema, value, found, onChange, disabled }: EditorProps) {
  const item = itemsOf(schema);
  const rows: unknown[] = [value, found].find(Array.isArray) ?? [];
  const replace = (index: number, ...entries: unknown[]) => {
    const changed = [...rows.slice(0, index), ...entries, ...rows.slice(index + 1)];
    onChange(changed.length > 0 ? changed : undefined);
  };
  return (
    <div className="form-rows">
      {[...rows.entries()].map(([index, row]) => (
        <div key={index} className="row">
          <div className="form-value">
            <ValueEditor
              label={`${label} ${index + 1}`}
              schema={item}
              value={row}
              disabled={disabled}
              onChange={(entry) => replace(index, entry ?? row)}
            />
          </div>
          <IconButton
            icon={X}
            label={`Remove ${label} ${index + 1}`}
            disabled={disabled}
            onClick={() => replace(index)}
          />
        </div>
      ))}
      <Button
        icon={Plus}
        aria-label={`Add to ${label}`}
        disabled={disabled || rows.length === schema.maxItems}
        onClick={() => replace(rows.length, rows.at(-1) ?? startingValue(item))}
      >
        Add
      </Button>
    </div>
  );
}

function JsonEditor({ label, schema, value, onChange, disabled }: EditorProps) {
  const read = (text: string): unknown => (text.trim() === '' ? undefined : JSON.parse(text));
  const objection = (text: string) => {
    try {
      read(text);
      return undefined;
    } catch {
      return `Type ${schema.accepts ?? 'a JSON value'}`;
    }
  };
  const text = JSON.stringify(value) ?? '';
  return (
    <TextInput
      {...{ label, disabled, objection }}
      value={text}
      placeholder="Not set"
      onChange={(typed) => onChange(read(typed))}
    />
  );
}

function nameOf(schema: JsonSchema): string {
  if ('const' in schema) return inWords(schema.const);
  if (schema.title) return schema.title;
  if (schema.properties) return inWords(Object.keys(schema.properties).join(' and '));
  return schema.type === 'array' && !schema.prefixItems ? 'List' : 'Manual';
}

/** A choice between words such as `off` and `auto` and typed values, with the editor of the chosen one. */
function UnionEditor(props: EditorProps) {
  const { label, schema, value, found, onChange, disabled } = props;
  const alternatives = alternativesOf(schema).flatMap<JsonSchema>(
    (part) => part.enum?.map((word) => ({ const: word })) ?? [part],
  );
  const index = alternatives.findIndex((part) => hasShape(value, part));
  const options = alternatives.map((part, position) => ({ value: position, label: nameOf(part) }));
  if (schema.default === undefined) options.unshift({ value: -1, label: 'Default' });
  const choose = (position: number) => {
    const part = alternatives[position];
    onChange(part && (hasShape(found, part) ? found : startingValue(part)));
  };
  // While a word is chosen, the box shows what it came to, and typing there takes over.
  const chosen = alternatives[index];
  const edited =
    chosen && !('const' in chosen) ? chosen : alternatives.find((part) => isNumeric(part) && hasShape(found, part));
  return (
    <>
      <Select label={`${label} mode`} value={index} options={options} disabled={disabled} onChange={choose} />
      {edited && (
        <div
          className={`form-value ${isNumeric(edited) && edited.minimum !== 0 && (schema.unit ?? '').length < 3 ? '' : 'wide'}`}
        >
          <ValueEditor {...props} schema={{ unit: schema.unit, ...edited }} />
        </div>
      )}
    </>
  );
}
