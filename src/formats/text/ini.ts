import { readText } from './decode';
import { type FieldNode, Fields } from './fields';

/** Reads lines of `key = value` under `[Section]` headings. A value may hold `=`, and may stand in quotes. */
export function parseIni(text: string, file: string): Fields {
  const root: FieldNode = { name: '', text: '', children: [] };
  let section = root;
  for (const line of text.split('\n').map((untrimmed) => untrimmed.trim())) {
    const equals = line.indexOf('=');
    if (line.startsWith('[') && line.endsWith(']')) {
      section = { name: line.slice(1, -1), text: '', children: [] };
      root.children.push(section);
    } else if (equals > 0) {
      const value = line.slice(equals + 1).trim();
      section.children.push({ name: line.slice(0, equals), text: value.replace(/^"(.*)"$/, '$1'), children: [] });
    }
  }
  return new Fields(file, root);
}

export const readIni = async (path: string): Promise<Fields> => parseIni(await readText(path), path);
