import { FolderOpen } from 'lucide-react';
import type { ScanChoice, ScanSource } from '../../../src/model/scan';
import { IconButton } from '../../controls/button';
import { choosePath } from '../../controls/choose-path';
import { Select, TextInput } from '../../controls/inputs';
import { Field } from '../../controls/layout';

interface ChoiceFieldsProps {
  readonly choices: readonly ScanChoice[];
  readonly chosen: ScanSource['choices'];
  /** Lets any export take flats and darks from other files. */
  readonly offersFrames?: boolean;
  /** Takes undefined to go back to what the export has. */
  onChoose(key: string, value?: string): void;
}

const asExported = '';
const frameOptions = [
  { value: asExported, label: 'As exported' },
  { value: 'none', label: 'None' },
];
const frameChoices: readonly ScanChoice[] = [
  { key: 'flats', title: 'Flats', value: asExported, options: frameOptions },
  { key: 'darks', title: 'Darks', value: asExported, options: frameOptions },
];

/** What the export leaves open: which files or data sets play which part. */
export function ChoiceFields({ choices, chosen, offersFrames, onChoose }: ChoiceFieldsProps) {
  const added = frameChoices.filter(({ title }) => offersFrames && !choices.some((choice) => choice.title === title));
  return [...choices, ...added].map(({ key, title, options, example, ...choice }) => {
    const value = chosen?.[key] ?? choice.value;
    const choose = (next?: string) => onChoose(key, next || undefined);
    const isListed = value === undefined || options?.some((option) => option.value === value);
    const browse = async () => {
      const path = await choosePath({ kind: 'file', title: `Choose one of the ${title.toLowerCase()}` });
      if (path !== undefined) choose(path);
    };
    return (
      <Field key={key} label={title} isChanged={chosen?.[key] !== undefined}>
        {options ? (
          <Select
            label={title}
            value={value}
            options={isListed ? options : [...options, { value, label: value.replace(/.*[\\/]/, '') }]}
            onChange={choose}
          />
        ) : (
          <TextInput label={title} value={value ?? ''} placeholder={example} onChange={choose} />
        )}
        {frameChoices.some((frames) => frames.key === key) && (
          <IconButton icon={FolderOpen} label={`Choose other ${key}…`} onClick={browse} />
        )}
      </Field>
    );
  });
}
