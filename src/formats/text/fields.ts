import { InputError } from '../../model/errors';
import { parseDecimal, quoted } from './decimal';

/** A key with its value, or a section with what it holds. */
export interface FieldNode {
  readonly name: string;
  readonly text: string;
  readonly children: FieldNode[];
}

/** No length, angle or count comes near this, and products of a few such numbers stay finite. */
const largest = 1e12;

const comparable = (name: string): string => name.toLowerCase().replace(/[µμ]/g, 'u').replace(/\s/g, '');

/**
 * The values of a metadata file, whether it is INI, XML or a table.
 *
 * A path such as `Geometry>FOD` names a key at any depth inside a section; the shallowest and first wins.
 * `Number of Files|Files` offers two names for one step. Case and spaces do not count.
 */
export class Fields {
  constructor(
    readonly file: string,
    private readonly root: FieldNode,
  ) {}

  has(path: string): boolean {
    return this.find(path) !== undefined;
  }

  /** Nothing if the key is missing or empty. */
  text(path: string): string | undefined {
    return this.find(path)?.text || undefined;
  }

  isOn(path: string): boolean {
    return /^(1|on|yes|true)\b/i.test(this.text(path) ?? '');
  }

  optionalNumber(path: string): number | undefined {
    const text = this.text(path);
    if (text === undefined) return undefined;
    const value = parseDecimal(text);
    if (value === undefined) throw this.fault(path, 'which is not a number');
    if (Math.abs(value) > largest) throw this.fault(path, 'which is too large');
    if (/^-?[1-9]\d{0,2},\d{3}$/.test(text) && decimalPointLead(this.root) > 0) {
      throw this.fault(path, 'where the comma may mark decimals or thousands');
    }
    return value;
  }

  number(path: string): number {
    const value = this.optionalNumber(path);
    if (value === undefined) throw this.missing(path);
    return value;
  }

  positive(path: string): number {
    const value = this.number(path);
    if (value < 1 / largest) throw this.fault(path, 'which must be above 0');
    return value;
  }

  /** A whole number from 1 up to `most`. */
  count(path: string, most: number): number {
    const value = this.number(path);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    throw this.fault(path, `which must be a whole number from 1 to ${most}`);
  }

  /** At least `least` numbers with spaces between them. */
  numbers(path: string, least: number): number[] {
    const text = this.text(path);
    if (text === undefined) throw this.missing(path);
    const values = text.split(/\s+/).map(parseDecimal);
    if (values.length >= least && values.every((value) => value !== undefined)) return values;
    throw this.fault(path, `where ${least} numbers are needed`);
  }

  /** Every section of this name that lies directly inside the section at `parent`. */
  sections(parent: string, name: string): Fields[] {
    const children = this.find(parent)?.children ?? [];
    return children
      .filter((node) => comparable(node.name) === comparable(name))
      .map((node) => new Fields(this.file, node));
  }

  /** The value of a key that lies directly inside the section at `parent`, and not deeper. */
  ownNumber(parent: string, name: string): number | undefined {
    const children = this.find(parent)?.children.filter((node) => node.children.length === 0) ?? [];
    return new Fields(this.file, { name: '', text: '', children }).optionalNumber(name);
  }

  /** The error for a value that is there but cannot be used. */
  fault(path: string, cause: string): InputError {
    const value = quoted(this.text(path) ?? '');
    return new InputError(
      `${this.file} gives ${keyOf(path)} as ${value}, ${cause}. Correct it, or export the scan again.`,
    );
  }

  private missing(path: string): InputError {
    return new InputError(
      `${this.file} does not give ${keyOf(path)}. Check that the file is whole, or export it again.`,
    );
  }

  private find(path: string): FieldNode | undefined {
    let nodes = [this.root];
    for (const step of path.split('>')) nodes = descendantsNamed(nodes, step.split('|').map(comparable));
    return nodes[0];
  }
}

/** The name that a path's key has in messages. */
export const keyOf = (path: string): string => path.slice(path.lastIndexOf('>') + 1).split('|')[0];

function descendantsNamed(parents: FieldNode[], names: readonly string[]): FieldNode[] {
  const found: FieldNode[] = [];
  for (let level = parents.flatMap((node) => node.children); level.length > 0; ) {
    const deeper: FieldNode[] = [];
    for (const node of level) {
      if (names.includes(comparable(node.name))) found.push(node);
      else for (const child of node.children) deeper.push(child);
    }
    level = deeper;
  }
  return found;
}

/** How many more values have a decimal point than a decimal comma. */
function decimalPointLead({ text, children }: FieldNode): number {
  const own = Number(/^-?\d+\.\d+$/.test(text)) - Number(/^-?\d+,\d+$/.test(text));
  return children.reduce((sum, child) => sum + decimalPointLead(child), own);
}
