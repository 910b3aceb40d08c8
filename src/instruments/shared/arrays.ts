import type { Work } from '../../compute/resources';
import { referTo } from '../../compute/task';
import { InputError } from '../../model/errors';
import type { Scan, StoredArray } from '../../model/scan';
import { suggest } from '../../model/settings';

/** What an instrument expects of one array under `data` in a scan folder. */
export interface ArrayRule<Axis extends string = string> {
  /** A number is a fixed length. A name stands for one length, which all arrays with that name among their axes share. */
  readonly axes: readonly (Axis | number)[];
  /** What it holds, with the unit, to follow "It holds". */
  readonly holds: string;
  readonly isOptional?: boolean;
  /** Lets through values that are not finite, such as the readings of dead channels. */
  readonly hasGaps?: boolean;
}

type Rules = Readonly<Record<string, ArrayRule>>;

export interface CheckedArrays<Given extends Rules> {
  /** In C order, and finite unless they may have gaps. They are kept in the cache, so leave them unchanged. */
  readonly values: {
    readonly [Name in keyof Given]: Given[Name] extends { isOptional: true } ? Float64Array | undefined : Float64Array;
  };
  readonly lengths: Readonly<Record<Extract<Given[keyof Given]['axes'][number], string>, number>>;
  /** They name the arrays that were not used. */
  readonly warnings: readonly string[];
}

/** Reads a scan's arrays. A missing one, a wrong shape or a value that is no number is an `InputError` that names it. */
export function readArrays<Given extends Rules>(scan: Scan, rules: Given, work: Work): Promise<CheckedArrays<Given>> {
  return work.cache.remember(
    ['arrays', referTo(scan), rules],
    () => readAndCheck(scan, rules) as Promise<CheckedArrays<Given>>,
    ({ values }) => Object.values(values).reduce((bytes, array) => bytes + (array?.byteLength ?? 0), 0),
  );
}

async function readAndCheck(scan: Scan, rules: Rules): Promise<CheckedArrays<Rules>> {
  if (scan.kind !== 'arrays') throw new InputError(`${scan.source.path} is not a scan folder of arrays.`);
  const names = Object.keys(rules);
  const warnings = Object.keys(scan.arrays)
    .filter((name) => !names.includes(name))
    .map((name) => `data.${name} is not used. ${suggest(name, names, 'data.')}`);
  const lengths: Record<string, number> = {};
  const values: Record<string, Float64Array> = {};
  for (const [name, rule] of Object.entries(rules)) {
    const stored = scan.arrays[name];
    const array = (rule.axes.length === 1 && stored?.asList?.()) || stored;
    if (array) {
      checkShape(name, array, rule, lengths);
      values[name] = await (rule.hasGaps ? array.read() : finiteValuesOf(name, array));
    } else if (!rule.isOptional) {
      const advice = `Add it to scan.json. It holds ${rule.holds}, as ${shapeText(rule, {})}.`;
      throw new InputError([`${scan.source.path} has no data.${name}.`, advice, ...warnings].join(' '));
    }
  }
  return { values, lengths, warnings };
}

/** Also notes in `lengths` the axes that this array is the first to have. */
function checkShape(name: string, { file, shape }: StoredArray, rule: ArrayRule, lengths: Record<string, number>) {
  const found = `data.${name} (${file}) has the shape (${shape.join(', ')})`;
  if (shape.includes(0)) throw new InputError(`${found}: it holds nothing yet.`);
  const unfolded = file.endsWith('.npy') ? undefined : unfoldRows(shape, rule, lengths);
  const axes = !unfolded && shape.length < rule.axes.length ? axesInTable(rule) : rule.axes;
  // A table of a single column stands for a list.
  const actual = rule.axes.length === 1 && shape.length === 2 && shape[1] === 1 ? [shape[0]] : (unfolded ?? shape);
  const needed = shapeText(rule, lengths);
  const fits = (axis: string | number, index: number) => {
    if (typeof axis === 'number') return axis === actual[index];
    lengths[axis] ??= actual[index];
    return lengths[axis] === actual[index];
  };
  if (actual.length !== axes.length || !axes.every(fits))
    throw new InputError(`${found}, but must be ${needed}. Replace it by ${rule.holds}.`);
}

/** The shape that a table stands for, if its rows hold several axes of which at most one has no known length. */
function unfoldRows(shape: readonly number[], { axes }: ArrayRule, lengths: Readonly<Record<string, number>>) {
  if (shape.length !== 2 || axes.length < 3) return undefined;
  const inRow = axes.slice(1).map((axis): number | undefined => (typeof axis === 'number' ? axis : lengths[axis]));
  const rest = shape[1] / inRow.reduce<number>((product, length) => product * (length ?? 1), 1);
  const unknowns = inRow.filter((length) => length === undefined).length;
  const fits = unknowns === 0 ? rest === 1 : unknowns === 1 && Number.isInteger(rest);
  return fits ? [shape[0], ...inRow.map((length) => length ?? rest)] : undefined;
}

/** A table has no axis of length 1, and lays out fixed axes after the first in one row. */
function axesInTable(rule: ArrayRule): ArrayRule['axes'] {
  const [first, ...others] = rule.axes.filter((axis) => axis !== 1);
  const fixed = others.filter((axis) => typeof axis === 'number');
  const isFlattened = others.length > 1 && fixed.length === others.length;
  return isFlattened ? [first, fixed.reduce((product, length) => product * length)] : [first, ...others];
}

function shapeText({ axes }: ArrayRule, lengths: Readonly<Record<string, number>>): string {
  return axes.map((axis) => (axis in lengths ? `[${axis}: ${lengths[axis]}]` : `[${axis}]`)).join('');
}

async function finiteValuesOf(name: string, { file, read }: StoredArray): Promise<Float64Array> {
  const values = await read();
  const faulty = values.findIndex((value) => !Number.isFinite(value));
  if (faulty < 0) return values;
  throw new InputError(`data.${name} (${file}) has ${values[faulty]} as its value ${faulty}. Replace it by a number.`);
}
