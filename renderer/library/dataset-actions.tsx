import { FolderOpen, Link, Pencil, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { Dataset } from '../../src/workbench/library/dataset';
import { api, receive } from '../api/client';
import { queries } from '../api/queries';
import { Button } from '../controls/button';
import { choosePath } from '../controls/choose-path';
import { Dialog, showDialog } from '../controls/dialog';
import type { MenuItem } from '../controls/menu';
import { notify } from '../controls/toasts';

const route = api.library[':id'];

/** The menu of a dataset in the library. */
export function actionsFor(dataset: Dataset): MenuItem[] {
  const { desktop } = window;
  const actions = [
    { label: 'Rename…', icon: Pencil, onSelect: () => rename(dataset) },
    desktop && { label: 'Show in folder', icon: FolderOpen, onSelect: () => desktop.showInFolder(dataset.id) },
    { label: 'Locate moved files…', icon: Link, onSelect: () => relink(dataset) },
    { label: 'Remove from library', icon: Trash2, onSelect: () => remove(dataset) },
  ];
  return actions.filter((action) => typeof action === 'object');
}

async function rename({ id, name }: Dataset): Promise<void> {
  const chosen = await showDialog<string>((close) => <RenameDialog name={name} onClose={close} />);
  if (chosen) await receive(route.$patch({ param: { id }, json: { name: chosen } }));
}

export async function relink(dataset: Dataset): Promise<void> {
  const path = await choosePath({ kind: 'file', title: `Choose any one file of ${dataset.name}` });
  if (path === undefined) return;
  await receive(route.relink.$post({ param: { id: dataset.id }, json: { path } }));
  await queries.resetQueries({ predicate: ({ queryKey }) => queryKey.includes(dataset.id) });
}

async function remove({ id, name, ...dataset }: Dataset): Promise<void> {
  await receive(route.$delete({ param: { id } }));
  const isResult = dataset.kind === 'volume' && dataset.scanId !== undefined;
  notify({
    message: `Removed ${name}. ${isResult ? 'Its data will be deleted in a week.' : 'Its files are untouched.'}`,
    action: { label: 'Undo', run: () => receive(route.restore.$post({ param: { id } })) },
  });
}

function RenameDialog({ name, onClose }: { readonly name: string; onClose(name?: string): void }) {
  const [text, setText] = useState(name);
  const footer = (
    <>
      <Button onClick={() => onClose()}>Cancel</Button>
      <Button variant="primary" disabled={text.trim() === ''} onClick={() => onClose(text.trim())}>
        Rename
      </Button>
    </>
  );
  return (
    <Dialog title="Rename" width={380} footer={footer} onClose={() => onClose()}>
      <div className="row">
        <span className="input">
          <input
            aria-label="Name"
            value={text}
            onChange={(event) => setText(event.target.value)}
            onKeyDown={(event) => event.key === 'Enter' && onClose(text.trim())}
          />
        </span>
      </div>
    </Dialog>
  );
}
