import { Redo2, Undo2 } from 'lucide-react';
import { commandKeys } from '../../../src/model/desktop';
import { groupOf, withSetting } from '../../../src/model/recipe';
import { IconButton } from '../../controls/button';
import { SchemaForm } from '../../controls/form/schema-form';
import { Pane } from '../../controls/layout';
import { useCommand } from '../../shell/commands';
import { withSpacing } from '../lattice';
import { parametersOf, useMethod } from '../methods';
import { useRegion, withResultGrid } from '../region';
import { useFieldPlan } from '../requests';
import { useRecipe, useScan, useSessionState } from '../session';
import { AutoButton, AutoChoices } from './auto';
import { Findings } from './findings';
import { redone, undone } from './history';
import { MethodChoice } from './method-choice';
import { RecipeMenu } from './recipe-menu';
import { RegionSection } from './region-section';
import { RunBar } from './run-bar';
import { SettingTools } from './setting-tools';

/** Every setting, in the order of the pipeline. */
export function RecipePane({ name }: { readonly name: string }) {
  const { session, scan } = useScan();
  const { past, future, present } = useSessionState((state) => state.history);
  const [undo, redo] = [() => session.travel(undone), () => session.travel(redone)];
  useCommand('undo', undo);
  useCommand('redo', redo);
  const tools = (
    <>
      {scan.kind === 'projections' && <AutoButton />}
      <IconButton icon={Undo2} label="Undo" shortcut={commandKeys.undo} disabled={past.length === 0} onClick={undo} />
      <IconButton icon={Redo2} label="Redo" shortcut={commandKeys.redo} disabled={future.length === 0} onClick={redo} />
      <RecipeMenu name={name} />
    </>
  );
  return (
    <Pane title="Recipe" tools={tools}>
      <div className="scrolls">
        <AutoChoices />
        <Findings />
        {scan.methods.length > 1 && <MethodChoice />}
        <SchemaForm
          title="Setup"
          keyPrefix="setup."
          schema={scan.setupSchema}
          values={groupOf(present.settings, 'setup')}
          defaults={scan.setup}
          folded={Object.keys(scan.setup).length > 0 ? ['Setup', 'Geometry'] : []}
          onChange={(key, value) => session.setSetting(`setup.${key}`, value)}
          toolsFor={(key) => <SettingTools settingKey={`setup.${key}`} />}
        />
        <ParameterForm />
        <RegionSection />
      </div>
      <RunBar />
    </Pane>
  );
}

function ParameterForm() {
  const { session, scan } = useScan();
  const recipe = useRecipe();
  const plan = useFieldPlan();
  const region = useRegion();
  // A stacked scan offers its joining above the form. On any other scan it is shown only so that it can be reset.
  const { stitch, ...others } = parametersOf(useMethod());
  const isMisplaced = stitch && scan.partCount === 1 && recipe.settings.stitch !== undefined;
  const change = (key: string, value: unknown) => {
    if (key !== 'bin' || !region || recipe.settings.grid === undefined) return session.setSetting(key, value);
    // The voxels of a drawn region follow the binning, as those of the whole field of view do.
    const factor = Number(value ?? 1) / Number(recipe.settings.bin ?? 1);
    const grid = withSpacing(
      region,
      region.spacing.map((step) => step * factor),
    );
    session.setRecipe(withResultGrid({ ...recipe, settings: withSetting(recipe.settings, key, value) }, grid));
  };
  // A method adds its own settings after the shared ones, but the scale of the result is the pipeline's last step.
  const ordered = Object.entries(isMisplaced ? { stitch, ...others } : others).sort(
    ([, a], [, b]) => Number(a.group === 'Result') - Number(b.group === 'Result'),
  );
  return (
    <SchemaForm
      title="Method"
      keyPrefix=""
      schema={{ properties: Object.fromEntries(ordered) }}
      values={recipe.settings}
      defaults={scan.defaults}
      found={plan.value?.found}
      folded={['Result']}
      onChange={change}
      toolsFor={(key) => <SettingTools settingKey={key} />}
    />
  );
}
