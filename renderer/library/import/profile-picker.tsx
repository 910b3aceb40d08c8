import { useQuery } from '@tanstack/react-query';
import { Save, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { ScannerProfile } from '../../../src/workbench/import/profiles';
import { api, receive } from '../../api/client';
import { Button, IconButton } from '../../controls/button';
import { Select } from '../../controls/inputs';
import { Field, Notice } from '../../controls/layout';
import { attempt } from '../../controls/toasts';
import { type Draft, inEffect } from './draft';

/** What belongs to a scanner, rather than to one of its scans. */
const profileKeys = ['setup', 'transpose', 'flipColumns', 'flipRows', 'reverse'];

const route = api.import.profiles;

/** Takes the geometry from a saved profile, or saves it as one. */
export function ProfilePicker({ draft }: { readonly draft: Draft }) {
  const { data, refetch } = useQuery({
    queryKey: ['import', 'profiles'],
    queryFn: () => receive(route.$get()),
    gcTime: 0,
  });
  const [id, setId] = useState('');
  const [name, setName] = useState<string>();
  const profiles = data?.profiles ?? [];
  const current = profiles.find((profile) => profile.id === id);
  const apply = (profile?: ScannerProfile) => {
    setId(profile?.id ?? '');
    for (const key of profileKeys) draft.change(key, profile?.settings[key]);
  };
  const save = async () => {
    if (!name?.trim()) return;
    const settings = Object.fromEntries(Object.entries(inEffect(draft)).filter(([key]) => profileKeys.includes(key)));
    const saved = await receive(route.$post({ json: { name, settings } }));
    await refetch();
    setId(saved.id);
    setName(undefined);
  };
  const remove = async () => {
    await receive(route[':id'].$delete({ param: { id } }));
    await refetch();
    setId('');
  };
  const options = [
    { value: '', label: 'None' },
    ...profiles.map((profile) => ({ value: profile.id, label: profile.name })),
  ];
  return (
    <>
      <Field label="Scanner profile" hint="A saved geometry, with how the images and the table turn">
        <Select
          label="Scanner profile"
          value={id}
          options={options}
          onChange={(next) => apply(profiles.find((profile) => profile.id === next))}
        />
        <IconButton
          icon={Save}
          label="Save as a profile…"
          pressed={name !== undefined}
          onClick={() => setName(name === undefined ? (current?.name ?? '') : undefined)}
        />
        {current && <IconButton icon={Trash2} label="Delete this profile" onClick={() => attempt(remove)} />}
      </Field>
      {name !== undefined && (
        <div className="row">
          <span className="input">
            <input
              // biome-ignore lint/a11y/noAutofocus: the box appears only when the operator asks to type a name.
              autoFocus
              aria-label="Profile name"
              placeholder="The scanner's name"
              value={name}
              onChange={(event) => setName(event.target.value)}
              onKeyDown={(event) => event.key === 'Enter' && attempt(save)}
            />
          </span>
          <Button disabled={name.trim() === ''} onClick={() => attempt(save)}>
            {profiles.some((profile) => profile.name === name.trim()) ? 'Replace' : 'Save'}
          </Button>
        </div>
      )}
      {data?.problems.map((problem) => (
        <Notice key={problem} tone="warning">
          {problem}
        </Notice>
      ))}
    </>
  );
}
