import { Check, Minus, WandSparkles, X } from 'lucide-react';
import { withSetting } from '../../../src/model/recipe';
import type { AutoOutcome } from '../../../src/workbench/auto';
import { receive } from '../../api/client';
import { Button, IconButton, Spinner } from '../../controls/button';
import { inWords } from '../../controls/form/json-schema';
import { formatNumber, withUnit } from '../../controls/format';
import { Section } from '../../controls/layout';
import { attempt } from '../../controls/toasts';
import { cancelJob, outcomeOf } from '../../jobs/jobs';
import { parametersOf, useMethod } from '../methods';
import { scanRoute, useFieldPlan, withoutGrid } from '../requests';
import { type Session, useScan, useSessionState } from '../session';

/** Sets the alignment and the corrections from the data, in one step of undo. */
export function AutoButton() {
  const { session } = useScan();
  const isPossible = useFieldPlan().error === undefined;
  const jobId = useSessionState((state) => state.autoJobId);
  return jobId ? (
    <Button aria-busy onClick={() => attempt(() => cancelJob(jobId))}>
      <Spinner />
      Stop Auto
    </Button>
  ) : (
    <Button icon={WandSparkles} disabled={!isPossible} onClick={() => attempt(() => applyAuto(session))}>
      Auto
    </Button>
  );
}

async function applyAuto(session: Session): Promise<void> {
  const asked = withoutGrid(session.recipe);
  const job = await receive(scanRoute.auto.$post({ param: { id: session.scanId }, json: { recipe: asked } }));
  session.set({ autoJobId: job.id, choices: undefined });
  const outcome = await outcomeOf(job);
  session.set({ autoJobId: undefined });
  if (!outcome) return;
  // The answer is for the settings that were asked about. If they have changed meanwhile, it is worked out again.
  if (JSON.stringify(withoutGrid(session.recipe)) !== JSON.stringify(asked)) return applyAuto(session);
  const { recipe, choices } = outcome.value as AutoOutcome;
  session.setRecipe({ ...recipe, settings: withSetting(recipe.settings, 'grid', session.recipe.settings.grid) });
  session.set({ choices });
}

const bringIntoView = (list: HTMLElement | null) =>
  void list?.closest('.section')?.scrollIntoView({ block: 'nearest' });

function inFewWords(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  if (Array.isArray(value)) return value.map(inFewWords).join(', ');
  return typeof value === 'number' ? formatNumber(value, 6) : String(value);
}

/** What Auto chose and why, with what it turned on first. */
export function AutoChoices() {
  const { session } = useScan();
  const choices = useSessionState((state) => state.choices);
  const parameters = parametersOf(useMethod());
  if (!choices) return null;
  const isOn = ({ value }: { value: unknown }) => value !== false && value !== 'off';
  const dismiss = (
    <IconButton icon={X} label="Hide what Auto chose" onClick={() => session.set({ choices: undefined })} />
  );
  return (
    <Section title="Auto chose" aside={dismiss}>
      <ul ref={bringIntoView} className="choices" aria-label="What Auto chose">
        {[...choices.filter(isOn), ...choices.filter((choice) => !isOn(choice))].map((choice) => {
          const { title = inWords(choice.setting), unit } = parameters[choice.setting] ?? {};
          return (
            <li key={choice.setting}>
              {isOn(choice) ? <Check /> : <Minus />}
              <span>
                <strong>
                  {title}: {withUnit(inFewWords(choice.value), isOn(choice) ? unit : undefined)}
                </strong>{' '}
                {choice.reason}
              </span>
            </li>
          );
        })}
      </ul>
    </Section>
  );
}
