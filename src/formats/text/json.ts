import { InputError, messageOf } from '../../model/errors';
import { readText } from './decode';

/** Reads JSON however its text was saved, and names the usual slips of an editor. */
export async function readJson(file: string): Promise<unknown> {
  const text = await readText(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(
      `${file} is not valid JSON: ${slipIn(text) ?? messageOf(error).replace(/\s+/g, ' ')}. Correct it in a text editor.`,
    );
  }
}

function slipIn(text: string): string | undefined {
  if (/:\s*-?\d+,\d/.test(text)) return 'it has decimal commas, and JSON takes only decimal points';
  if (/[“”„]/.test(text)) return 'it has curly quotation marks, and JSON takes only straight ones';
  return undefined;
}
