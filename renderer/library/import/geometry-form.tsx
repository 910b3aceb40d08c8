import { z } from 'zod';
import { groupOf } from '../../../src/model/recipe';
import { pipelineSettingsSchema } from '../../../src/xray/settings';
import { xraySetupSchema } from '../../../src/xray/setup';
import type { JsonSchema } from '../../controls/form/json-schema';
import { SchemaForm } from '../../controls/form/schema-form';
import { BeamDiagram } from './beam-diagram';
import { type Draft, hasSource, setupOf } from './draft';
import { ProfilePicker } from './profile-picker';

/** Some settings of a schema, under no heading. The `plain` ones are never folded away. */
function formOf(schema: z.ZodObject, plain: readonly string[], folded: readonly string[] = []): JsonSchema {
  const { properties = {} } = z.toJSONSchema(schema, { io: 'input' }) as JsonSchema;
  const fields = [...plain, ...folded].map((key) => [
    key,
    { ...properties[key], group: undefined, advanced: folded.includes(key) },
  ]);
  return { properties: Object.fromEntries(fields) };
}

const rarelySet = ['offset', 'roll', 'values'];
const parallelForm = formOf(xraySetupSchema, ['beam', 'pixel'], rarelySet);
const sourceForm = formOf(
  xraySetupSchema,
  ['beam', 'sourceToAxis', 'sourceToDetector', 'pixel'],
  [...rarelySet, 'detector', 'pitch', 'startZ'],
);
const imagesForm = formOf(pipelineSettingsSchema, ['transpose', 'flipColumns', 'flipRows', 'air']);

/** The scanner's geometry beside a diagram of it, and how its images lie. */
export function GeometryForm({ draft }: { readonly draft: Draft }) {
  const { findings, settings, change } = draft;
  const changeSetup = (key: string, value: unknown) => {
    change(`setup.${key}`, value);
    // A parallel beam has no distances, and their boxes go away with the source.
    if (key !== 'beam' || (value ?? findings.setup.beam ?? 'parallel') !== 'parallel') return;
    for (const distance of ['sourceToAxis', 'sourceToDetector']) change(`setup.${distance}`, undefined);
  };
  return (
    <>
      <BeamDiagram setup={setupOf(draft)} hasSource={hasSource(draft)} />
      <ProfilePicker draft={draft} />
      <SchemaForm
        schema={hasSource(draft) ? sourceForm : parallelForm}
        values={groupOf(settings, 'setup')}
        defaults={findings.setup}
        onChange={changeSetup}
      />
      <p className="muted">The axis must stand upright in the first view, with the top of the object at the top.</p>
      <SchemaForm schema={imagesForm} values={settings} defaults={findings.defaults} onChange={change} />
    </>
  );
}
