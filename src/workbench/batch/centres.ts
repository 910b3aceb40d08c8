import { readFile } from 'node:fs/promises';
import { InputError } from '../../model/errors';
import { suggest } from '../../model/settings';

const row = /^"?(?<name>.*?)"?\s*[,;\t]\s*(?<centre>-?\d+(\.\d*)?)$/;

/** Reads lines of `NAME,COLUMN`. A name that is not in the batch is refused, since its scan would get another centre. */
export async function readCentres(file: string, names: readonly string[]): Promise<Map<string, number>> {
  const lines = (await readFile(file, 'utf8')).split(/\r?\n/).map((line) => line.trim());
  const centres = new Map<string, number>();
  for (const [index, line] of lines.entries()) {
    const cells = row.exec(line)?.groups;
    const isHeading = index === 0 && !/\d/.test(line);
    if (line === '' || line.startsWith('#') || isHeading) continue;
    const fault = (what: string) => new InputError(`Line ${index + 1} of ${file} ${what}`);
    if (!cells) throw fault('is not a name and a centre. Write it like walnut,511.5.');
    if (!names.includes(cells.name))
      throw fault(`names "${cells.name}", which is not in the batch. ${suggest(cells.name, names)}`);
    if (centres.has(cells.name)) throw fault(`names "${cells.name}" again. Give each scan one centre.`);
    centres.set(cells.name, Number(cells.centre));
  }
  return centres;
}
