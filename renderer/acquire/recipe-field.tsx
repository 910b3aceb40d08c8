import { FolderOpen } from 'lucide-react';
import { useState } from 'react';
import { emptyRecipe, type Recipe } from '../../src/model/recipe';
import { api, receive } from '../api/client';
import { IconButton } from '../controls/button';
import { choosePath } from '../controls/choose-path';
import { Select } from '../controls/inputs';
import { Field } from '../controls/layout';
import { attempt } from '../controls/toasts';
import { useDatasets } from '../library/datasets';

interface Choice {
  readonly value: string;
  readonly label: string;
  readonly recipe: Recipe;
}

/** Picks the defaults, the recipe of a scan in the library, or a recipe file. */
export function RecipeField({ onChange, disabled }: { onChange(recipe: Recipe): void; readonly disabled: boolean }) {
  const [chosen, setChosen] = useState('');
  const [loaded, setLoaded] = useState<Choice>();
  const scans = useDatasets().filter((dataset) => dataset.kind === 'scan');
  const choices: Choice[] = [
    { value: '', label: 'Defaults', recipe: emptyRecipe },
    ...(loaded ? [loaded] : []),
    ...scans.map(({ id, name, recipe }) => ({ value: id, label: `As ${name}`, recipe })),
  ];
  const choose = ({ value, recipe } = choices[0]) => {
    setChosen(value);
    onChange(recipe);
  };
  const load = async () => {
    const path = await choosePath({ kind: 'file', title: 'Load a recipe' });
    if (path === undefined) return;
    const recipe = await receive(api.recipes.load.$post({ json: { path } }));
    const choice = { value: path, label: path.replace(/^.*[\\/]/, ''), recipe };
    setLoaded(choice);
    choose(choice);
  };
  const tools = (
    <IconButton icon={FolderOpen} label="Load a recipe" disabled={disabled} onClick={() => attempt(load)} />
  );
  return (
    <Field label="Recipe" hint="The settings to reconstruct the complete scan with" tools={tools}>
      <Select
        label="Recipe"
        value={chosen}
        options={choices}
        disabled={disabled}
        onChange={(value) => choose(choices.find((choice) => choice.value === value))}
      />
    </Field>
  );
}
