import { api, receive } from '../../api/client';
import { choosePath } from '../../controls/choose-path';
import { notify } from '../../controls/toasts';
import type { Inspected } from '../inspected';

/** A dataset's name as one that every file system takes. */
export const suggestedName = (name: string): string =>
  name
    .replace(/\.zarr\b/, '')
    .replace(/[^\p{L}\p{N} .,()+_-]/gu, '_')
    .slice(0, 120);

/** Asks where to save. A name with none of the endings gets the first. Only the native dialog asks before replacing. */
export async function chooseDestination(title: string, name: string, ...endings: string[]) {
  const path = await choosePath({ kind: 'save', title, name: suggestedName(name) + endings[0] });
  if (path === undefined) return undefined;
  const hasEnding = endings.some((ending) => path.toLowerCase().endsWith(ending));
  return { path: hasEnding ? path : path + endings[0], replace: hasEnding && window.desktop !== undefined };
}

const titles = { '.png': 'Save the picture', '.csv': 'Save the table', '.html': 'Save the report' };

/** The content is made before the dialog opens, so that it holds what was on the screen. */
export async function saveDocument(
  { id }: Inspected,
  name: string,
  ending: keyof typeof titles,
  make: () => string | Promise<string | Blob>,
) {
  const body = await make();
  const to = await chooseDestination(titles[ending], name, ending);
  if (!to) return;
  const query = { path: to.path, replace: String(to.replace) };
  const bytes = await new Blob([body]).arrayBuffer();
  await receive(api.inspection[':id'].document.$post({ param: { id }, query }, { init: { body: bytes } }));
  notify({ message: `Saved ${to.path}.` });
}
