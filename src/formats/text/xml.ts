import { InputError, messageOf } from '../../model/errors';
import { isRecord } from '../../model/recipe';
import { readText } from './decode';
import { type FieldNode, Fields } from './fields';

/** Reads an XML file. Attributes count as keys inside their element, namespaces are dropped, and entities stay as text. */
export async function readXml(path: string): Promise<Fields> {
  const text = await readText(path);
  const { XMLParser } = await import('fast-xml-parser');
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    removeNSPrefix: true,
    parseTagValue: false,
    processEntities: false,
  });
  try {
    return new Fields(path, toNode('', parser.parse(text.trimStart(), true)));
  } catch (error) {
    const cause = messageOf(error).replace(/\s+/g, ' ').slice(0, 120);
    throw new InputError(`${path} is not whole XML (${cause}). Copy it again.`);
  }
}

function toNode(name: string, value: unknown): FieldNode {
  if (!isRecord(value)) return { name, text: String(value), children: [] };
  const { '#text': text = '', ...inside } = value;
  const children = Object.entries(inside).flatMap(([key, entry]) => [entry].flat().map((one) => toNode(key, one)));
  return { name, text: String(text), children };
}
