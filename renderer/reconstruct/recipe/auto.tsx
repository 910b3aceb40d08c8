import { Check, Minus, WandSparkles, X } from 'lucide-react';
import { useEffect, useState } from 'react';
import { receive, until } from '../../api/client';
import { Button, IconButton, Spinner } from '../../controls/button';
import { inWords } from '../../controls/form/json-schema';
import { formatNumber } from '../../controls/format';
import { Section } from '../../controls/layout';
import { attempt } from '../../controls/toasts';
import { parametersOf, useMethod } from '../methods';
import { scanRoute, useFieldPlan } from '../requests';
import { type Session, useScan, useSessionState } from '../session';

/** Sets the alignment and the corrections from the data, in one step of undo. */
export function AutoButton() {
  const { session } = useScan();
  const isPossible = useFieldPlan().error === undefined;
  const [running, setRunning] = useState<AbortController>();
  useEffect(() => () => running?.abort(), [running]);
  async function start() {
    const controller = new AbortController();
    setRunning(controller);
    await attempt(() =>
      applyAuto(session, controller.signal).catch((error) => controller.signal.aborted || Promise.reject(error)),
    );
    setRunning((current) => (current === controller ? undefined : current));
  }
  return running ? (
    <Button aria-busy onClick={() => setRunning(undefined)}>
      <Spinner />
      Stop Auto
    </Button>
  ) : (
    <Button icon={WandSparkles} disabled={!isPossible} onClick={start}>
      Auto
    </Button>
  );
}

async function applyAuto(session: Session, signal: AbortSignal): Promise<void> {
  const asked = session.recipe;
  const request = { param: { id: session.scanId }, json: { recipe: asked } };
  const { recipe, choices } = await receive(scanRoute.auto.$post(request, until(signal)));
  // The answer is for the settings that were asked about. If they have changed meanwhile, it is worked out again.
  if (session.recipe !== asked) return applyAuto(session, signal);
  session.setRecipe(recipe);
  session.set({ choices });
}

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
      <ul className="choices" aria-label="What Auto chose">
        {[...choices.filter(isOn), ...choices.filter((choice) => !isOn(choice))].map((choice) => {
          const { title = inWords(choice.setting), unit } = parameters[choice.setting] ?? {};
          return (
            <li key={choice.setting}>
              {isOn(choice) ? <Check /> : <Minus />}
              <span>
                <strong>
                  {title}: {inFewWords(choice.value)} {isOn(choice) && unit}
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
