import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { formatNumber, parseNumber } from './format';

interface InputProps<Value> {
  /** Its name for screen readers and tests. `Field` shows one. */
  readonly label: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
  readonly disabled?: boolean;
}

interface TextInputProps extends InputProps<string> {
  readonly placeholder?: string;
  readonly unit?: string;
  /** Why the text cannot be taken, if it cannot. It then stays in the box, marked. */
  readonly objection?: (text: string) => string | undefined;
  /** The arrow keys call it with ±1, or ±10 with Shift, and the text in the box. */
  readonly onStep?: (steps: number, text: string) => void;
}

/** Text that counts once Enter is pressed or the focus leaves. Escape takes the typing back. */
export function TextInput({ label, value, onChange, unit, objection, onStep, ...rest }: TextInputProps) {
  const [draft, setDraft] = useState<string>();
  const fault = draft === undefined ? undefined : objection?.(draft);
  const commit = () => {
    if (draft === undefined || fault) return;
    setDraft(undefined);
    if (draft !== value) onChange(draft);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Enter') commit();
    if (event.key === 'Escape') setDraft(undefined);
    if (!onStep || (event.key !== 'ArrowUp' && event.key !== 'ArrowDown')) return;
    event.preventDefault();
    setDraft(undefined);
    onStep((event.key === 'ArrowUp' ? 1 : -1) * (event.shiftKey ? 10 : 1), draft ?? value);
  };
  return (
    <span className="input" data-invalid={fault ? '' : undefined} title={fault}>
      <input
        {...rest}
        aria-label={label}
        aria-invalid={fault !== undefined}
        spellCheck={false}
        data-typing={draft === undefined ? undefined : true}
        value={draft ?? value}
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={onKeyDown}
        onBlur={commit}
      />
      {unit && <span className="unit">{unit}</span>}
      {fault && <span className="input-fault">{fault}</span>}
    </span>
  );
}

interface NumberInputProps extends Omit<InputProps<number>, 'value'> {
  readonly value: number | undefined;
  readonly unit?: string;
  readonly min?: number;
  readonly max?: number;
  /** What an arrow key adds. By default 1 for whole numbers, else about a hundredth of the value. */
  readonly step?: number;
  readonly integer?: boolean;
  /** Significant digits shown. */
  readonly digits?: number;
  readonly placeholder?: string;
  /** Lets the box be emptied. */
  readonly onClear?: () => void;
}

export function NumberInput(props: NumberInputProps) {
  const { value, onChange, onClear, min = -Infinity, max = Infinity, step, integer, digits = 7, ...rest } = props;
  const objection = (text: string) => {
    const typed = parseNumber(text);
    if (typed === undefined) return onClear && text.trim() === '' ? undefined : 'Type a number';
    if (integer && !Number.isInteger(typed)) return 'Type a whole number';
    if (typed < min) return `At least ${formatNumber(min)}`;
    return typed > max ? `At most ${formatNumber(max)}` : undefined;
  };
  const onStep = (steps: number, text: string) => {
    const from = parseNumber(text) ?? parseNumber(props.placeholder ?? '') ?? 0;
    const size = step ?? (integer ? 1 : Math.min(1, 10 ** Math.floor(Math.log10(Math.abs(from) || 1) - 1)));
    onChange(Math.min(max, Math.max(min, Number((from + steps * size).toPrecision(12)))));
  };
  const commit = (text: string) => {
    const typed = parseNumber(text);
    return typed === undefined ? onClear?.() : onChange(typed);
  };
  const text = value === undefined ? '' : formatNumber(value, digits);
  return <TextInput {...rest} value={text} onChange={commit} objection={objection} onStep={onStep} />;
}

export interface Option<Value> {
  readonly value: Value;
  readonly label: string;
  readonly disabled?: boolean;
}

type ChoiceProps<Value> = InputProps<Value> & { readonly options: readonly Option<Value>[] };

export function Select<Value>({ label, value, onChange, options, disabled }: ChoiceProps<Value>) {
  const index = options.findIndex((option) => option.value === value);
  return (
    <select
      className="select"
      aria-label={label}
      disabled={disabled}
      value={index}
      onChange={(event) => onChange(options[Number(event.target.value)].value)}
    >
      {index < 0 && <option value={-1} label="–" disabled />}
      {options.map((option, position) => (
        <option key={String(option.value)} value={position} disabled={option.disabled}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

/** A few choices side by side. */
export function Segmented<Value>({ label, value, onChange, options, disabled }: ChoiceProps<Value>) {
  return (
    <fieldset className="segmented" aria-label={label} disabled={disabled}>
      {options.map((option) => (
        <button
          key={String(option.value)}
          type="button"
          aria-pressed={option.value === value}
          disabled={option.disabled}
          onClick={() => onChange(option.value)}
        >
          {option.label}
        </button>
      ))}
    </fieldset>
  );
}

/** With children, they are shown beside the box. */
export function Checkbox({
  label,
  value,
  onChange,
  disabled,
  children,
}: InputProps<boolean> & { children?: ReactNode }) {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        aria-label={label}
        checked={value}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      {children}
    </label>
  );
}

type SliderProps = InputProps<number> & { readonly min: number; readonly max: number; readonly step?: number };

export function Slider({ label, onChange, ...rest }: SliderProps) {
  return (
    <input
      type="range"
      className="slider"
      aria-label={label}
      onChange={(event) => onChange(event.target.valueAsNumber)}
      {...rest}
    />
  );
}
