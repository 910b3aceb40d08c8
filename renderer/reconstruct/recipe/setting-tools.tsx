import { GalleryHorizontal, Pipette } from 'lucide-react';
import { withSetting } from '../../../src/model/recipe';
import { IconButton } from '../../controls/button';
import { useSetting } from '../methods';
import { type Session, useRecipe, useScan, useSessionState } from '../session';
import { numericPartOf, pairPartsOf } from '../sweep/sweep-values';

/** The settings that can be measured on the preview, and the material that each stands for. */
const materials: Partial<Record<string, string>> = { water: 'water', airAttenuation: 'air' };

/** The button beside a numeric setting: it sweeps the setting, or picks a region of the preview for it. */
export function SettingTools({ settingKey }: { readonly settingKey: string }) {
  const { session } = useScan();
  const { schema, label } = useSetting(settingKey);
  const swept = useSessionState((state) => state.swept);
  const tool = useSessionState((state) => state.tool);
  const hasWater = useRecipe().settings.water !== undefined;
  const material = materials[settingKey];
  if (material) {
    const instruction = `Drag a circle inside ${material}`;
    const isPicking = tool.kind === 'sample' && tool.instruction === instruction;
    const onMean = (mean: number) => calibrate(session, settingKey, mean);
    const toggle = () =>
      session.set({ comparison: 'after', tool: isPicking ? { kind: 'pan' } : { kind: 'sample', instruction, onMean } });
    const mustWait = material === 'air' && !hasWater;
    return (
      <IconButton
        icon={Pipette}
        label={mustWait ? 'Pick water first' : `Pick ${material} on the preview`}
        disabled={mustWait}
        pressed={isPicking}
        onClick={toggle}
      />
    );
  }
  if (!numericPartOf(schema) && !pairPartsOf(schema)) return null;
  const isSwept = swept === settingKey;
  return (
    <IconButton
      icon={GalleryHorizontal}
      label={`Sweep ${label}`}
      pressed={isSwept}
      onClick={() => session.set({ swept: isSwept ? undefined : settingKey })}
    />
  );
}

/** Takes a region's mean as the attenuation of water or air. Once water is set the preview is in HU, which this undoes. */
function calibrate(session: Session, key: string, mean: number): void {
  const { recipe } = session;
  const { water, airAttenuation: air = 0 } = recipe.settings;
  const attenuation = typeof water === 'number' ? water + (mean / 1000) * (water - Number(air)) : mean;
  session.setRecipe({ ...recipe, settings: withSetting(recipe.settings, key, Number(attenuation.toPrecision(5))) });
}
