import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ArrowUp, File, Folder } from 'lucide-react';
import { useState } from 'react';
import type { PathRequest } from '../../src/model/desktop';
import { api, receive } from '../api/client';
import { Button, IconButton } from './button';
import { Dialog, showDialog } from './dialog';
import { TextInput } from './inputs';
import { Field, Notice } from './layout';

/** Asks for a path on the machine that Tomodesk runs on: natively in Electron, and with a picker in a browser. */
export function choosePath(request: PathRequest): Promise<string | undefined> {
  return window.desktop?.choosePath(request) ?? showDialog((close) => <PathPicker request={request} onClose={close} />);
}

let lastFolder = '';

function PathPicker({ request, onClose }: { readonly request: PathRequest; onClose(path?: string): void }) {
  const [folder, setFolder] = useState(lastFolder);
  const [name, setName] = useState(request.name ?? '');
  const listing = useQuery({
    queryKey: ['folder', folder],
    queryFn: () => receive(api.folders.$get({ query: { path: folder } })),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const { data } = listing;
  const isSaving = request.kind === 'save';
  const enter = (path: string) => {
    setFolder(path);
    if (!isSaving) setName('');
  };
  const choose = (chosen: string) => {
    if (!data) return;
    lastFolder = data.path;
    const isAbsolute = /^([/\\]|[A-Za-z]:)/.test(chosen);
    const prefix = data.path.endsWith(data.separator) ? data.path : data.path + data.separator;
    onClose(chosen === '' ? data.path : isAbsolute ? chosen : prefix + chosen);
  };
  const verb = isSaving ? 'Save' : name === '' ? 'Choose this folder' : 'Choose';
  const footer = (
    <>
      <Button onClick={() => onClose()}>Cancel</Button>
      <Button
        variant="primary"
        disabled={!data || listing.isPlaceholderData || (isSaving && name === '')}
        onClick={() => choose(name)}
      >
        {verb}
      </Button>
    </>
  );
  return (
    <Dialog title={request.title} width={620} footer={footer} onClose={() => onClose()}>
      <div className="row">
        <TextInput label="Folder" value={data?.path ?? folder} onChange={enter} />
        <IconButton icon={ArrowUp} label="Parent folder" onClick={() => enter(data?.parent ?? '')} />
      </div>
      <div className="path-list">
        {listing.error && <Notice tone="error">{listing.error.message}</Notice>}
        {data?.entries.map((entry) => (
          <button
            key={entry.path}
            type="button"
            aria-current={entry.name === name}
            disabled={!entry.isFolder && request.kind === 'folder'}
            onClick={() => (entry.isFolder ? enter(entry.path) : setName(entry.name))}
            onDoubleClick={() => entry.name === name && choose(name)}
          >
            {entry.isFolder ? <Folder /> : <File />}
            <span className="ellipsis">{entry.name}</span>
          </button>
        ))}
        {data?.entries.length === 0 && <p className="muted">This folder is empty.</p>}
        {data && data.omitted > 0 && <p className="muted">and {data.omitted} more: type the name below.</p>}
      </div>
      <Field label="Name or full path">
        <span className="input">
          <input
            aria-label="Name or full path"
            value={name}
            onChange={(event) => setName(event.target.value)}
            onKeyDown={(event) => event.key === 'Enter' && name !== '' && choose(name)}
          />
        </span>
      </Field>
    </Dialog>
  );
}
