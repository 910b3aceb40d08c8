import { InputError, messageOf } from '../../model/errors';
import { readText } from './decode';

/** Reads JSON however its text was saved, and names the usual slips of an editor. */
export async function readJson(file: string): Promise<unknown> {
  const text = await readText(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(
      `${file} is not valid JSON: ${slipIn(text) ?? byLine(messageOf(error), text)}. Correct it in a text editor.`,
    );
  }
}

/** The parser counts characters, and an editor lines. */
function byLine(message: string, text: string): string {
  const lineAt = (_: string, position: string) => `on line ${text.slice(0, Number(position)).split('\n').length}`;
  return message.replace(/\s+/g, ' ').replace(/in JSON at position (\d+).*/, lineAt);
}

function slipIn(text: string): string | undefined {
  if (/:\s*-?\d+,\d/.test(text)) return 'it has decimal commas, and JSON takes only decimal points';
  if (/[“”„]/.test(text)) return 'it has curly quotation marks, and JSON takes only straight ones';
  return undefined;
}
