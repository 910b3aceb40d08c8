/** Markup that is safe to put in a page. Only `html` makes it, so all other text is escaped on the way in. */
class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };

type Part = Markup | string | number | false | undefined | readonly Part[];

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function textOf(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (part === false || part === undefined) return '';
  return typeof part === 'object'
    ? part.map(textOf).join('')
    : String(part).replace(/[&<>"']/g, (sign) => entities[sign]);
}

export function html(fixed: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(fixed.map((piece, index) => piece + textOf(parts[index])).join(''));
}
