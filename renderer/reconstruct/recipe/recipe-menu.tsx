import { Box, Ellipsis, Eraser, FolderOpen, Save } from 'lucide-react';
import { emptyRecipe } from '../../../src/model/recipe';
import { api, receive } from '../../api/client';
import { Button } from '../../controls/button';
import { choosePath } from '../../controls/choose-path';
import { Dialog, showDialog } from '../../controls/dialog';
import { Menu } from '../../controls/menu';
import { notify } from '../../controls/toasts';
import { useDatasets } from '../../library/datasets';
import { useScan } from '../session';

/** Saves the recipe, or replaces it in one step of undo. */
export function RecipeMenu({ name }: { readonly name: string }) {
  const { session } = useScan();
  const results = useDatasets().filter((dataset) => dataset.kind === 'volume');

  async function save() {
    const path = await choosePath({
      kind: 'save',
      title: 'Save the recipe',
      name: `${name.replace(/[\\/:*?"<>|]/g, '-')}.recipe.json`,
    });
    if (path === undefined) return;
    const saved = await receive(api.recipes.save.$post({ json: { path, recipe: session.recipe } }));
    notify({ message: `Saved the recipe as ${saved.path}.` });
  }

  async function load() {
    const path = await choosePath({ kind: 'file', title: 'Load a recipe' });
    if (path !== undefined) session.setRecipe(await receive(api.recipes.load.$post({ json: { path } })));
  }

  async function takeFromResult() {
    const id = await showDialog<string>((close) => (
      <Dialog title="Take the recipe of a result" onClose={() => close()}>
        <div className="path-list">
          {results.map((result) => (
            <button key={result.id} type="button" onClick={() => close(result.id)}>
              <Box />
              <span className="ellipsis">{result.name}</span>
              <span className="muted ellipsis">{new Date(result.created).toLocaleString()}</span>
            </button>
          ))}
        </div>
      </Dialog>
    ));
    if (id !== undefined) session.setRecipe(await receive(api.recipes.of[':id'].$get({ param: { id } })));
  }

  const items = [
    { label: 'Save recipe…', icon: Save, onSelect: save },
    { label: 'Load recipe…', icon: FolderOpen, onSelect: load },
    { label: 'Take from a result…', icon: Box, disabled: results.length === 0, onSelect: takeFromResult },
    { label: 'Reset all settings', icon: Eraser, onSelect: () => session.setRecipe(emptyRecipe) },
  ];
  return (
    <Menu items={items}>
      <Button variant="quiet" className="icon" icon={Ellipsis} aria-label="Save or load a recipe" />
    </Menu>
  );
}
