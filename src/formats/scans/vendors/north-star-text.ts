import { InputError } from '../../../model/errors';
import { readText } from '../../text/decode';
import { type FieldNode, Fields } from '../../text/fields';

const deepest = 32;

/** Reads a `.nsipro` file. It looks like XML, but its names hold spaces and a value ends with its line. */
export async function readProject(file: string): Promise<Fields> {
  const text = await readText(file);
  const closed = new Set([...text.matchAll(/^[ \t]*<\/([^<>\n]*)>/gm)].map(([, name]) => name));
  const open: FieldNode[] = [{ name: '', text: '', children: [] }];
  for (const [, slash, name, value, rest] of text.matchAll(/^[ \t]*<(\/?)([^<>\n]*)>([^<\n]*)(<?)/gm)) {
    if (slash) {
      const level = open.map((node) => node.name).lastIndexOf(name);
      if (level > 0) open.length = level;
      continue;
    }
    const node = { name, text: value.trim(), children: [] };
    open[open.length - 1].children.push(node);
    if (node.text === '' && rest === '' && closed.has(name)) open.push(node);
    if (open.length > deepest) throw new InputError(`${file} has sections that never end. Copy it again.`);
  }
  return new Fields(file, open[0]);
}

/** Reads the table of a technique sheet, in rich text: a cell that ends with a colon names the next one. */
export async function readTechniqueSheet(file: string): Promise<Fields> {
  const cells = (await readText(file))
    .split(/\\cell(?![a-z])/)
    .map((cell) => cell.replace(/\\[a-zA-Z]+-?\d* ?|\\'..|[{}\\\n]/g, '').trim());
  const children = cells.flatMap((cell, index) =>
    cell.endsWith(':') ? [{ name: cell.slice(0, -1), text: cells[index + 1] ?? '', children: [] }] : [],
  );
  return new Fields(file, { name: '', text: '', children });
}
